// Prints an Arrow or Parquet file as JSON: node read.mjs FILE
// Values are given as text, so that no digit of an int64 or a float64 is lost on the way.
import { readFileSync } from "node:fs";
import { tableFromIPC } from "apache-arrow";
import { parquetMetadata, parquetReadObjects } from "hyparquet";

/** @typedef {{name: string, type: string, unit: string, values: (string | null)[]}} Column */

/**
 * @param {unknown} value
 * @returns {string | null}
 */
function asText(value) {
  return value === null || value === undefined ? null : String(value);
}

/**
 * @param {Uint8Array} bytes
 * @returns {Column[]}
 */
function readArrow(bytes) {
  const table = tableFromIPC(bytes);
  return table.schema.fields.map((field, index) => ({
    name: field.name,
    type: String(field.type),
    unit: field.metadata.get("unit") ?? "",
    values: Array.from(table.getChildAt(index) ?? [], asText),
  }));
}

/**
 * @param {Uint8Array} bytes
 * @returns {Promise<Column[]>}
 */
async function readParquet(bytes) {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const rows = await parquetReadObjects({ file });
  const schema = metadata.key_value_metadata?.find((entry) => entry.key === "ARROW:schema")?.value ?? "";
  const described = readArrow(Buffer.from(schema, "base64"));
  return metadata.schema.slice(1).map((element, index) => ({
    name: element.name,
    type: element.logical_type?.type ?? element.type ?? "",
    unit: described[index].unit,
    values: rows.map((row) => asText(row[element.name])),
  }));
}

const path = process.argv[2];
const bytes = readFileSync(path);
console.log(JSON.stringify(path.endsWith(".parquet") ? await readParquet(bytes) : readArrow(bytes)));
