import { closeSync, existsSync, fsyncSync, openSync, readSync, renameSync, rmSync } from "node:fs";
import { chmod, copyFile } from "node:fs/promises";
import { join } from "node:path";
import { BankingError, isBankingError, messageOf } from "@banking-tool/sdk";
import type { Finding } from "./attention/item.ts";
import { openBackup, readLaterRecord, unconfirmedRestore } from "./payments/restore.ts";
import { selectAccounts } from "./store/accounts.ts";
import { replaceTables, tablesOf } from "./store/copy.ts";
import type { Database, Queryable } from "./store/database.ts";
import { readMeta, writeMeta } from "./store/meta.ts";
import { formatOf, migrate } from "./store/migrate.ts";
import { MIGRATIONS, type Migrations } from "./store/schema.ts";
import { openSqlite } from "./store/sqlite.ts";
import { selectUsers } from "./store/users.ts";

export interface Restored {
  /** The ids of the payments that were unfinished and are now unknown. */
  unknownPayments: string[];
  /** Set when later payments are unknown here: none is sent until this item is dismissed. */
  unconfirmed?: Pick<Finding, "message" | "remedy">;
  /** A backup of the data that was replaced, if there was any. */
  previous?: string;
}

const noBackupNeeded = async (): Promise<void> => {};

/** Writes one consistent state of either store to an SQLite file, marked as a backup. Others may go on working. */
export async function writeBackup(
  db: Database,
  file: string,
  now: Date,
  migrations: Migrations = MIGRATIONS,
): Promise<void> {
  await withScratchDatabase(`${file}.${process.pid}.part`, async (scratch) => {
    const copy = await openSqlite(scratch);
    try {
      await migrate(copy, noBackupNeeded, migrations);
      await db.snapshot((source) =>
        copy.transaction(async (target) => {
          await replaceTables(source, target, tablesOf(migrations));
          await writeMeta(target, "backup", now.toISOString());
        }),
      );
      // Leaves all in the one file.
      await copy.query("PRAGMA journal_mode = DELETE");
    } finally {
      await copy.close();
    }
    const handle = openSync(scratch, "r+");
    fsyncSync(handle);
    closeSync(handle);
    renameSync(scratch, file);
  }).catch((error: unknown) => {
    throw isBankingError(error)
      ? error
      : new BankingError("backup-failed", `${file} cannot be written: ${messageOf(error)}`);
  });
}

/**
 * Replaces all data by a backup's, in one transaction. Payments that the database knows of are kept
 * as they stand, so that none is forgotten and given again.
 */
export async function restoreBackup(db: Database, file: string, folder: string, now: Date): Promise<Restored> {
  const notABackup = new BankingError("not-a-backup", `${file} is not a backup made by \`banking-tool backup\`.`);
  if (!existsSync(file)) throw new BankingError("no-such-file", `There is no file ${file}.`);
  if (!startsLikeSqlite(file)) throw notABackup;
  // The backup itself stays as it is, even when its format needs migrating.
  return withScratchDatabase(join(folder, `restore.${process.pid}.part`), async (scratch) => {
    await copyFile(file, scratch);
    await chmod(scratch, 0o600);
    const backup = await openSqlite(scratch);
    try {
      if ((await formatOf(backup)) === 0) throw notABackup;
      await migrate(backup, noBackupNeeded);
      const previous = (await holdsData(db)) ? join(folder, `before-restore-${now.getTime()}.backup`) : undefined;
      if (previous) await writeBackup(db, previous, now);
      const unknownPayments = await db.transaction((tx) => backup.snapshot((source) => restore(source, tx, now)));
      return { unknownPayments, previous, unconfirmed: await unconfirmedRestore(db) };
    } finally {
      await backup.close();
    }
  });
}

async function restore(source: Queryable, tx: Queryable, now: Date): Promise<string[]> {
  const later = await readLaterRecord(tx);
  const isSameData = (await readMeta(tx)).installation === (await readMeta(source)).installation;
  if (!isSameData && later.record.jobs.length > 0) {
    const advice = "Restore it into a new data folder.";
    throw new BankingError(
      "foreign-backup",
      `The backup is of another data folder, and this one holds payments. ${advice}`,
    );
  }
  await replaceTables(source, tx, tablesOf(MIGRATIONS));
  await writeMeta(tx, "moved", undefined);
  return openBackup(tx, now, isSameData ? later : undefined);
}

/** Whether replacing the database's content would lose any user or account. */
export async function holdsData(db: Queryable): Promise<boolean> {
  return (await selectAccounts(db)).length + (await selectUsers(db)).length > 0;
}

function startsLikeSqlite(file: string): boolean {
  const start = Buffer.alloc(15);
  const handle = openSync(file, "r");
  try {
    readSync(handle, start);
  } finally {
    closeSync(handle);
  }
  return start.toString("latin1") === "SQLite format 3";
}

async function withScratchDatabase<Result>(file: string, work: (file: string) => Promise<Result>): Promise<Result> {
  try {
    return await work(file);
  } finally {
    for (const suffix of ["", "-wal", "-shm"]) rmSync(file + suffix, { force: true });
  }
}
