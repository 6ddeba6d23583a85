// Finds the files of a layer. Each format's reader loads only for such a file.
import { InputError } from "../../../problem/errors.js";
import { isShapefile, isSqlite, isZip, SIDECARS } from "../../foreign.js";
import { Archive } from "../../zip.js";
import { MAX_TABLE_BYTES, type Table } from "../grid/table.js";
import { pickLayer, type Wanted } from "./layer.js";

const withoutEnding = (path: string): string => path.replace(/\.\w+$/, "");
const baseName = (path: string): string => withoutEnding(path).replace(/^.*[\\/]/, "");

/** The shapefiles and GeoPackages in an archive, without the copies of their names that macOS adds. */
const layersIn = ({ names }: Archive): string[] =>
  names.filter((name) => /\.(shp|gpkg)$/i.test(name) && !baseName(name).startsWith("._"));

export function holdsLayers(file: string, bytes: Uint8Array): boolean {
  return (
    isShapefile(bytes) || isSqlite(bytes) || (isZip(bytes) && layersIn(new Archive(file, bytes)).length > 0)
  );
}

function openArchive(file: string, archive: Archive, wanted: Wanted): Promise<Table> {
  const paths = layersIn(archive);
  const areAlike = new Set(paths.map(baseName)).size < paths.length;
  const layers = areAlike ? paths : paths.map(baseName);
  const isOnePackage = paths.length === 1 && /\.gpkg$/i.test(paths[0]);
  const layer = isOnePackage ? layers[0] : pickLayer(file, layers, wanted);
  const path = paths[layers.indexOf(layer)];
  const sidecars = SIDECARS.flatMap((ending) => {
    const found = archive.names.find(
      (name) => name.toLowerCase() === `${withoutEnding(path)}.${ending}`.toLowerCase(),
    );
    return found ? [[ending, found]] : [];
  });
  archive.checkSize([path, ...sidecars.map(([, name]) => name)], MAX_TABLE_BYTES);
  const [own, bytes] = [paths.length > 1 ? `${file}#${layer}` : file, archive.read(path)];
  if (!isShapefile(bytes) && !isSqlite(bytes))
    throw new InputError(`${path} is damaged. Export the layer again.`, { file });
  const contents = Object.fromEntries(sidecars.map(([ending, name]) => [ending, archive.read(name)]));
  return openLayer(own, bytes, contents, isOnePackage ? wanted : { ...wanted, name: undefined });
}

export async function openLayer(
  file: string,
  bytes: Uint8Array,
  sidecars: Record<string, Uint8Array>,
  wanted: Wanted,
): Promise<Table> {
  if (isSqlite(bytes)) return (await import("./geopackage.js")).geopackageTable(file, bytes, wanted);
  if (!isShapefile(bytes)) return openArchive(file, new Archive(file, bytes), wanted);
  pickLayer(file, [baseName(file)], wanted);
  return (await import("./shapefile.js")).shapefileTable(file, bytes, sidecars, wanted.encoding);
}
