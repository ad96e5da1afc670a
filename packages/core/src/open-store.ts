import { chmodSync, statSync } from "node:fs";
import { join } from "node:path";
import { BankingError, isBankingError, messageOf, SetupError } from "@banking-tool/sdk";
import { holdsData } from "./backup/restore.ts";
import { writeBackup } from "./backup/write.ts";
import { makeFolder } from "./make-folder.ts";
import { openBackup } from "./payments/restore.ts";
import { freeAbandonedLeases } from "./queue/lease.ts";
import { selectRaisedItems } from "./store/attention.ts";
import { replaceTables, tablesOf } from "./store/copy.ts";
import type { Database } from "./store/database.ts";
import { selectLeases } from "./store/leases.ts";
import { readMeta, refuseIfMoved, writeMeta } from "./store/meta.ts";
import { migrate } from "./store/migrate.ts";
import { MIGRATIONS } from "./store/schema.ts";
import { DATABASE_FILE, openSqlite } from "./store/sqlite.ts";

/** Opens the data folder's SQLite file, or PostgreSQL if there is a URL, and makes it ready for use. */
export async function openStore(
  home: string,
  url: string | undefined,
  now: Date,
  upgradeNotes: string[] = [],
): Promise<Database> {
  let db: Database | undefined;
  try {
    makePrivateFolder(home);
    db = url ? await connect(url) : await openSqlite(join(home, DATABASE_FILE));
    upgradeNotes.push(...(await prepare(db, home, now)));
    return db;
  } catch (error) {
    await db?.close();
    if (isBankingError(error) && error.kind === "setup") throw error;
    const what = url ? "The PostgreSQL database" : `The data folder ${home}`;
    throw new SetupError("store-unavailable", `${what} cannot be opened: ${messageOf(error) || "no connection"}`);
  }
}

function makePrivateFolder(home: string): void {
  makeFolder(home, 0o700);
  const { mode, uid } = statSync(home);
  const isCommonGround = (mode & 0o1000) !== 0;
  if ((mode & 0o077) !== 0 && uid === process.getuid?.() && !isCommonGround) chmodSync(home, 0o700);
}

async function connect(url: string): Promise<Database> {
  if (!/^postgres(ql)?:\/\//.test(url))
    throw new SetupError("bad-database-url", "The database URL must start with postgres://.");
  return (await import("./store/postgres.ts")).openPostgres(url);
}

/** Returns what the user should hear of an upgrade. */
async function prepare(db: Database, home: string, now: Date): Promise<string[]> {
  let backup: string | undefined;
  await migrate(db, (format) => {
    backup = join(home, `before-format-${format + 1}.backup`);
    return writeBackup({ db, home, migrations: MIGRATIONS.slice(0, format) }, backup, now);
  });
  const meta = await readMeta(db);
  refuseIfMoved(meta);
  if (meta.backup) {
    await db.transaction(async (tx) => {
      if ((await readMeta(tx)).backup) await openBackup(tx, now);
    });
  }
  if (!backup) return [];
  const restored = await selectRaisedItems(db, { code: "rows-restored" });
  return [`The data was upgraded. A backup from before is ${backup}.`, ...restored.map(({ message }) => message)];
}

/** Copies everything into an empty PostgreSQL database, and closes the source for good so that no job runs from both. */
export async function moveStore(db: Database, home: string, url: string, now: Date): Promise<void> {
  if (db.shared) throw new BankingError("already-shared", "The data is in PostgreSQL already.");
  const target = await openStore(home, url, now);
  try {
    await db.transaction(async (source) => {
      await freeAbandonedLeases(source, now);
      if ((await selectLeases(source)).length > 0)
        throw new BankingError("login-busy", "A worker is running. Stop it first.");
      await target.transaction(async (tx) => {
        if (await holdsData(tx)) {
          throw new BankingError("database-not-empty", "That database holds users or accounts already.");
        }
        await replaceTables(source, tx, tablesOf(MIGRATIONS));
        // Until the source is closed, the copy is a backup: if we die here, its payments open as unknown.
        await writeMeta(tx, "backup", now.toISOString());
      });
      await writeMeta(source, "moved", now.toISOString());
    });
    await target.transaction((tx) => writeMeta(tx, "backup", undefined));
  } finally {
    await target.close();
  }
}
