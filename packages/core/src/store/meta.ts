import { SetupError } from "@banking-tool/sdk";
import type { Queryable } from "./database.ts";

/**
 * - `format`: how many migrations have run.
 * - `installation`: random; tells this database and its backups from all others.
 * - `backup`: when it was made; present only in a backup that has not been opened.
 * - `restored`: JSON; set when a backup was restored without the later record of its payments.
 * - `moved`: when its content went to PostgreSQL; such a database is not opened again.
 */
export type MetaKey = "format" | "installation" | "backup" | "restored" | "moved";

export async function readMeta(db: Queryable): Promise<Partial<Record<MetaKey, string>>> {
  const rows = await db.query<{ name: string; value: string }>("SELECT name, value FROM meta");
  return Object.fromEntries(rows.map((row) => [row.name, row.value]));
}

export async function writeMeta(tx: Queryable, name: MetaKey, value: string | undefined): Promise<void> {
  await tx.query("DELETE FROM meta WHERE name = ?", [name]);
  if (value !== undefined) await tx.query("INSERT INTO meta (name, value) VALUES (?, ?)", [name, value]);
}

export function refuseIfMoved({ moved }: { moved?: string }): void {
  if (!moved) return;
  throw new SetupError(
    "store-moved",
    `This data moved to PostgreSQL at ${moved}. Set BANKING_DATABASE_URL to reach it.`,
  );
}
