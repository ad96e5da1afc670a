import { randomBytes } from "node:crypto";
import { SetupError } from "@banking-tool/sdk";
import type { Database, Queryable } from "./database.ts";
import { readMeta, writeMeta } from "./meta.ts";
import { MIGRATIONS, type Migrations } from "./schema.ts";

/** How many migrations have run on a database; 0 for an empty one. */
export async function formatOf(db: Database): Promise<number> {
  return (await db.tableNames()).includes("meta") ? storedFormat(db) : 0;
}

/** Brings a database up to date in one transaction, after `backUp` if it holds data. Refuses a newer one. */
export async function migrate(
  db: Database,
  backUp: (format: number) => Promise<void>,
  migrations: Migrations = MIGRATIONS,
): Promise<void> {
  const format = refuseNewer(await formatOf(db), migrations);
  if (format === migrations.length) return;
  if (format > 0) await backUp(format);
  await db.transaction(async (tx) => {
    await tx.query("CREATE TABLE IF NOT EXISTS meta (name TEXT PRIMARY KEY, value TEXT NOT NULL)");
    // Another process may have got here first.
    const current = refuseNewer(await storedFormat(tx), migrations);
    for (const step of migrations.slice(current).flat()) await (typeof step === "string" ? tx.query(step) : step(tx));
    if (current === 0) await writeMeta(tx, "installation", randomBytes(16).toString("hex"));
    await writeMeta(tx, "format", String(migrations.length));
  });
}

async function storedFormat(db: Queryable): Promise<number> {
  return Number((await readMeta(db)).format ?? 0);
}

function refuseNewer(format: number, migrations: Migrations): number {
  if (format <= migrations.length) return format;
  const known = `this version of banking-tool knows formats up to ${migrations.length}`;
  throw new SetupError("newer-database", `The data is in format ${format}, and ${known}. Upgrade banking-tool.`);
}
