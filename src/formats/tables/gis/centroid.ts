import { type Fields, isFields } from "../grid/records.js";

type Position = [x: number, y: number];

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A damaged corner is NaN, which spoils the centroid and is then refused. */
const positionOf = (value: unknown): Position => [
  Number(listOf(value)[0] ?? NaN),
  Number(listOf(value)[1] ?? NaN),
];

/** The centre of a GeoJSON geometry's area or, without one, of its lines or its points. */
class Centroid {
  /** Each of these is a sum of weights, and of weighted x and y from the origin. */
  private readonly sums = { area: [0, 0, 0], length: [0, 0, 0], points: [0, 0, 0] };
  private origin: Position | undefined;

  constructor(private readonly isRound: boolean) {}

  get position(): Position | undefined {
    const [weight, x, y] = Object.values(this.sums).find(([sum]) => sum > 0) ?? [];
    if (!this.origin || weight === undefined) return undefined;
    const east = this.origin[0] + x / weight;
    return [this.isRound && east < -180 ? east + 360 : east, this.origin[1] + y / weight];
  }

  add(geometry: unknown): void {
    const { type, coordinates, geometries } = isFields(geometry) ? geometry : ({} as Fields);
    for (const part of listOf(geometries)) this.add(part);
    const isMulti = String(type).startsWith("Multi");
    for (const part of isMulti ? listOf(coordinates) : [coordinates]) {
      if (String(type).endsWith("Polygon"))
        for (const [index, ring] of listOf(part).entries()) this.addRing(this.addPath(ring), index > 0);
      else this.addPath(String(type).endsWith("Point") ? [part] : part);
    }
  }

  /** Returns the path from the origin, which keeps precision and joins parts across the antimeridian. */
  private addPath(positions: unknown): Position[] {
    const path = listOf(positions)
      .map(positionOf)
      .map((position): Position => {
        this.origin ??= position;
        const east = position[0] - this.origin[0];
        return [this.isRound ? east - 360 * Math.round(east / 360) : east, position[1] - this.origin[1]];
      });
    for (const [index, [x, y]] of path.entries()) {
      const [lastX, lastY] = path[Math.max(0, index - 1)];
      this.weigh("points", 1, x, y);
      this.weigh("length", Math.hypot(x - lastX, y - lastY), (x + lastX) / 2, (y + lastY) / 2);
    }
    return path;
  }

  /** As triangles from the origin. A ring may wind either way. */
  private addRing(ring: Position[], isHole: boolean): void {
    const triangles = ring.map(([x, y], index) => {
      const [nextX, nextY] = ring[(index + 1) % ring.length];
      return [x * nextY - nextX * y, (x + nextX) / 3, (y + nextY) / 3];
    });
    const sign = Math.sign(triangles.reduce((sum, [area]) => sum + area, 0)) * (isHole ? -1 : 1);
    for (const [area, x, y] of triangles) this.weigh("area", sign * area, x, y);
  }

  private weigh(kind: keyof Centroid["sums"], weight: number, x: number, y: number): void {
    const sums = this.sums[kind];
    sums[0] += weight;
    sums[1] += weight * x;
    sums[2] += weight * y;
  }
}

export function centroidOf(geometry: unknown, isRound: boolean): unknown[] | undefined {
  if (isFields(geometry) && geometry.type === "Point") return listOf(geometry.coordinates);
  const centroid = new Centroid(isRound);
  centroid.add(geometry);
  return centroid.position;
}
