import type { Arena, Block } from "../../../wasm/arena.js";
import { COVER, COVER_ASCENT, COVER_WALK, LISTS } from "../../../wasm/kernels.generated.js";
import { DualWorkspace } from "../../lagrangian/dual.js";
import { planInstance } from "../../lagrangian/instance.js";
import type { Shape } from "../../model/model.js";

export interface CoveringShape extends Shape {
  pairs: number;
  /** Set covering, where each site costs 1; else maximal covering, where customers have penalties. */
  coversAll: boolean;
}

function planCover(arena: Arena, shape: CoveringShape) {
  const indices = () => arena.block(Int32Array, shape.pairs);
  const [byCustomer, bySite] = [shape.customers, shape.sites].map((count) =>
    arena.struct(LISTS, { starts: arena.block(Int32Array, count + 2), indices: indices(), costs: 0 }),
  );
  return arena.struct(COVER, { instance: planInstance(arena, shape), byCustomer, bySite });
}

export class CoveringWorkspace extends DualWorkspace {
  readonly coversAll: boolean;
  readonly ascent;
  readonly walk;
  /** For a list of sites to try. */
  readonly trials: Block<Int32Array>;

  constructor(
    arena: Arena,
    readonly cover: ReturnType<typeof planCover>,
    shape: CoveringShape,
  ) {
    super(arena, cover.instance, shape);
    const { sites, customers } = shape;
    const { dual, random } = this;
    this.coversAll = shape.coversAll;
    this.trials = arena.block(Int32Array, sites);
    this.ascent = arena.struct(COVER_ASCENT, {
      cover,
      dual,
      random,
      curvatures: arena.block(Float64Array, sites),
      moving: arena.block(Int32Array, sites),
      ...arena.blocks(Float64Array, customers, "multipliers", "levels", "offers"),
    });
    this.walk = arena.struct(COVER_WALK, {
      cover,
      random,
      weights: arena.block(Float64Array, customers),
      ...arena.blocks(Uint8Array, sites, "open", "bestOpen"),
      ...arena.blocks(Int32Array, sites, "openSites", "openPlaces", "stamps"),
      ...arena.blocks(Float64Array, sites + 2, "losses", "savings"),
      ...arena.blocks(Int32Array, customers, "missed", "missedPlaces", "counts", "sums", "holders"),
    });
  }

  /** Makes a plan the walk's, and returns its cost. */
  evaluate(plan: ArrayLike<number>): number {
    this.walk.open.write(plan);
    return this.kernels.startCoverWalk(this.walk.pointer);
  }
}

export function planCoveringWorkspace(arena: Arena, shape: CoveringShape): () => CoveringWorkspace {
  const cover = planCover(arena, shape);
  return () => new CoveringWorkspace(arena, cover, shape);
}
