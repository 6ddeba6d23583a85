// OGC 12-128, GeoPackage Encoding Standard: an SQLite database, with tables that list its layers and their systems.
import { wkbToGeojson } from "hyparquet/src/wkb.js";
import type { Database, SqlJsStatic, SqlValue } from "sql.js";
import initSqlJs from "sql.js/dist/sql-wasm-browser.js";
import { InputError, messageOf, SwarmlocError } from "../../../problem/errors.js";
import { MAX_PLACES } from "../../../problem/limits.js";
import { show } from "../../../problem/phrases.js";
import { unpackEmbedded } from "../../embedded.js";
import { type Table, tooManyRows } from "../grid/table.js";
import { layerTable, pickLayer, type System, type Wanted } from "./layer.js";
import { SQLITE } from "./sqlite.generated.js";
import { systemDefined } from "./systems.js";

const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const IS_EMPTY = 0x10;
/** QGIS keeps its styles in this layer. */
const STYLES = "layer_styles";

let sqlite: Promise<SqlJsStatic> | undefined;

/** A name cannot be a parameter, so it is quoted. */
const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Whole numbers past 2⁵³ are ids, and keep their digits as text. */
const plain = (value: SqlValue | bigint): SqlValue =>
  typeof value !== "bigint" ? value : Number.isSafeInteger(Number(value)) ? Number(value) : String(value);

class Package {
  constructor(
    private readonly file: string,
    private readonly database: Database,
  ) {}

  table(wanted: Wanted): Table {
    const contents = this.select("gpkg_contents", "table_name", "data_type IN ('features', 'attributes')");
    const layers = contents.rows.map(([name]) => String(name)).filter((name) => name !== STYLES);
    const name = pickLayer(this.file, layers, wanted);
    const file = layers.length > 1 ? `${this.file}#${name}` : this.file;
    const [[shapeName, systemId] = []] = this.kindOf("gpkg_geometry_columns")
      ? this.select("gpkg_geometry_columns", "column_name, srs_id", "table_name = ? COLLATE NOCASE", name)
          .rows
      : [];
    const { names, rows } = this.select(name, "*");
    const shapes = names.findIndex((own) => own.toLowerCase() === String(shapeName).toLowerCase());
    const layer = {
      names: names.filter((_, column) => column !== shapes),
      count: rows.length,
      valuesAt: (index: number) =>
        rows[index]
          .filter((_, column) => column !== shapes)
          .map((value) => (value instanceof Uint8Array ? null : value)),
      geometryAt: (index: number) => geometryOf(rows[index][shapes], file, index + 1),
    };
    const table = layerTable(file, layer, this.systemOf(systemId), "refused");
    return /^(ogc_)?fid$/i.test(layer.names[0]) ? { ...table, rowKey: 0 } : table;
  }

  private query(sql: string, parameters: SqlValue[]): { names: string[]; rows: SqlValue[][] } {
    const statement = this.database.prepare(sql, parameters);
    const get = statement.get.bind(statement) as (none: null, config: object) => (SqlValue | bigint)[];
    const rows: SqlValue[][] = [];
    while (statement.step()) {
      if (rows.push(get(null, { useBigInt: true }).map(plain)) > MAX_PLACES)
        throw tooManyRows(this.file, MAX_PLACES, "row");
    }
    return { names: statement.getColumnNames(), rows };
  }

  private kindOf(table: string): SqlValue | undefined {
    const sql = "SELECT type FROM sqlite_master WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE";
    return this.query(sql, [table]).rows[0]?.[0];
  }

  /** Only from a stored table: a view is a query of the file's own, which may never end. */
  private select(table: string, columns: string, condition = "1", ...parameters: SqlValue[]) {
    const [kind, { file }] = [this.kindOf(table), this];
    if (kind === "view")
      throw new InputError(`${show(table)} is a view, which is not read. Save it as a layer.`, { file });
    if (kind) return this.query(`SELECT ${columns} FROM ${quoted(table)} WHERE ${condition}`, parameters);
    throw new InputError(
      `This SQLite database lacks the table ${show(table)}. Export the data as a GeoPackage or CSV.`,
      { file },
    );
  }

  /** The systems numbered 0 and −1 are the standard's own for "undefined". */
  private systemOf(id: SqlValue | undefined): System {
    if (!(Number(id) > 0)) return { kind: "unknown", mayBeDegrees: true };
    const columns = "organization, organization_coordsys_id, definition";
    const [[authority, code, definition] = []] = this.select(
      "gpkg_spatial_ref_sys",
      columns,
      "srs_id = ?",
      Number(id),
    ).rows;
    return systemDefined(
      String(definition),
      /^(EPSG|ESRI)$/i.test(String(authority)) ? Number(code) : undefined,
    );
  }
}

/** A header with an optional envelope, and then well-known binary. */
function geometryOf(blob: SqlValue | undefined, file: string, row: number): unknown {
  if (!(blob instanceof Uint8Array) || blob[3] & IS_EMPTY) return null;
  try {
    const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
    return wkbToGeojson({ view, offset: 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7] });
  } catch {
    throw new InputError("The shape is curved or damaged. Save the layer as plain points or polygons.", {
      file,
      row,
    });
  }
}

export async function geopackageTable(file: string, bytes: Uint8Array, wanted: Wanted): Promise<Table> {
  const damaged = (why: string) =>
    new InputError(`The GeoPackage is cut short or damaged (${why}). Copy or export it again.`, { file });
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // The size of a page, in which 1 stands for 65,536, times their number.
  const size =
    bytes.length < 100
      ? Infinity
      : (view.getUint16(16) === 1 ? 65536 : view.getUint16(16)) * view.getUint32(28);
  if (bytes.length < size) throw damaged("it is shorter than its header says");
  sqlite ??= initSqlJs({ wasmBinary: unpackEmbedded(SQLITE).buffer as ArrayBuffer });
  // A copy, marked as having no write-ahead log, which a database in memory cannot open.
  const database = new (await sqlite).Database(new Uint8Array(bytes).fill(1, 18, 20));
  try {
    return new Package(file, database).table(wanted);
  } catch (error) {
    throw error instanceof SwarmlocError ? error : damaged(messageOf(error).slice(0, 100));
  } finally {
    database.close();
  }
}
