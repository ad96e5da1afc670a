import type { Queryable, SqlValue } from "./database.ts";
import type { Migrations } from "./schema.ts";

export type TableRow = Record<string, SqlValue>;

/** The tables that these migrations make, parents first. */
export function tablesOf(migrations: Migrations): string[] {
  const statements = migrations.flat().filter((step) => typeof step === "string");
  return ["meta", ...statements.flatMap((statement) => /^\s*CREATE TABLE (\w+)/.exec(statement)?.[1] ?? [])];
}

/** Makes the tables of `target` hold just what those of `source` hold. */
export async function replaceTables(source: Queryable, target: Queryable, tables: readonly string[]): Promise<void> {
  for (const table of tables.toReversed()) await target.query(`DELETE FROM ${table}`);
  for (const table of tables) {
    for await (const rows of source.batches<TableRow>(`SELECT * FROM ${table}`)) await insertAll(target, table, rows);
  }
}

export async function insertAll(tx: Queryable, table: string, rows: readonly TableRow[]): Promise<void> {
  if (rows[0]) await tx.insertRows(table, Object.keys(rows[0]), rows.map(Object.values));
}
