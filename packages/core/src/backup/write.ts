import { rmSync } from "node:fs";
import { isBankingError, messageOf, saveFile } from "@banking-tool/sdk";
import { insertBackupFiles } from "../store/backup-files.ts";
import { replaceTables, tablesOf } from "../store/copy.ts";
import type { Database } from "../store/database.ts";
import { writeMeta } from "../store/meta.ts";
import { migrate } from "../store/migrate.ts";
import { MIGRATIONS, type Migrations } from "../store/schema.ts";
import { openSqlite } from "../store/sqlite.ts";
import { sealBackup } from "./checksum.ts";
import { readOwnFiles } from "./own-files.ts";

export interface BackupSource {
  db: Database;
  /** The data folder, whose rules, settings and profiles go along. */
  home: string;
  /** Those that have run on `db`; by default all. */
  migrations?: Migrations;
}

/** Writes one consistent state of either store to an SQLite file, marked as a backup. Others may go on working. */
export function writeBackup(source: BackupSource, file: string, now: Date): Promise<void> {
  return saveFile(file, async (draft) => {
    try {
      await copyInto(draft, source, now);
      await sealBackup(draft);
    } catch (error) {
      // The store would name the draft, which the user has never heard of.
      if (!isBankingError(error) || !error.message.includes(draft)) throw error;
      throw new Error(`${messageOf(error.cause)}. Is the disk full?`);
    } finally {
      removeSideFiles(draft);
    }
  });
}

export function removeSideFiles(database: string): void {
  for (const suffix of ["-wal", "-shm", "-journal"]) rmSync(database + suffix, { force: true });
}

async function copyInto(file: string, { db, home, migrations = MIGRATIONS }: BackupSource, now: Date): Promise<void> {
  const copy = await openSqlite(file);
  try {
    // Leaves all in the one file, and so needs the room only once.
    await copy.query("PRAGMA journal_mode = DELETE");
    await migrate(copy, async () => {}, migrations);
    await db.snapshot((source) =>
      copy.transaction(async (target) => {
        await replaceTables(source, target, tablesOf(migrations));
        await insertBackupFiles(target, readOwnFiles(home));
        await writeMeta(target, "backup", now.toISOString());
      }),
    );
  } finally {
    await copy.close();
  }
}
