import { chmodSync, copyFileSync, existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { BankingError, messageOf } from "@banking-tool/sdk";
import type { Finding } from "../attention/item.ts";
import { openBackup, readLaterRecord, unconfirmedRestore } from "../payments/restore.ts";
import { selectAccounts } from "../store/accounts.ts";
import { selectBackupFiles } from "../store/backup-files.ts";
import { replaceTables, tablesOf } from "../store/copy.ts";
import type { Database, Queryable } from "../store/database.ts";
import { readMeta, writeMeta } from "../store/meta.ts";
import { formatOf, migrate } from "../store/migrate.ts";
import { MIGRATIONS } from "../store/schema.ts";
import { DATABASE_FILE, openSqlite } from "../store/sqlite.ts";
import { selectUsers } from "../store/users.ts";
import { failsChecksum, isSqliteFile } from "./checksum.ts";
import { filesToRestore, writeOwnFiles } from "./own-files.ts";
import { removeSideFiles, writeBackup } from "./write.ts";

export interface Restored {
  /** The ids of the payments that were unfinished and are now unknown. */
  unknownPayments: string[];
  /** Set when later payments are unknown here: none is sent until this item is dismissed. */
  unconfirmed?: Pick<Finding, "message" | "remedy">;
  /** A backup of the data that was replaced, if there was any. */
  previous?: string;
  /** The rules, settings and profiles that were put back, by their paths within the data folder. */
  files: string[];
}

/**
 * Replaces all data by a backup's, in one transaction. Payments that the database knows of are kept
 * as they stand, so that none is forgotten and given again.
 */
export async function restoreBackup(db: Database, file: string, home: string, now: Date): Promise<Restored> {
  // The backup itself stays as it is, even when its format needs migrating.
  const scratch = join(home, `restore.${process.pid}.part`);
  let backup: Database | undefined;
  try {
    backup = await openCopy(file, scratch, home);
    await migrate(backup, async () => {});
    const files = filesToRestore(home, await selectBackupFiles(backup));
    const losesSomething = (await holdsData(db)) || files.some(({ path }) => existsSync(join(home, path)));
    const previous = losesSomething ? join(home, `before-restore-${now.getTime()}.backup`) : undefined;
    if (previous) await writeBackup({ db, home }, previous, now);
    const source = backup;
    const unknownPayments = await db.transaction((tx) => source.snapshot((tables) => restore(tables, tx, now)));
    await writeOwnFiles(home, files).catch((error: unknown) => {
      throw new BankingError("write-failed", `The data is restored, but not all files. ${messageOf(error)}`);
    });
    return {
      unknownPayments,
      previous,
      files: files.map(({ path }) => path),
      unconfirmed: await unconfirmedRestore(db),
    };
  } finally {
    await backup?.close();
    rmSync(scratch, { force: true });
    removeSideFiles(scratch);
  }
}

/** Opens a copy of the backup, once it has proved to be one and to be whole. */
async function openCopy(file: string, scratch: string, home: string): Promise<Database> {
  const notABackup = new BankingError("not-a-backup", `${file} is not a backup of this program's data.`);
  const damaged = new BankingError(
    "backup-damaged",
    `The backup is damaged: ${file} is cut off or changed. Nothing was restored.`,
  );
  const [given, own] = [file, join(home, DATABASE_FILE)].map((path) => statSync(path, { throwIfNoEntry: false }));
  if (!given) throw new BankingError("no-such-file", `There is no file ${file}.`);
  // Our own database is told without opening it, which would drop its lock.
  const isOwn = given.ino === own?.ino && given.dev === own.dev;
  if (isOwn || !given.isFile()) throw notABackup;
  try {
    copyFileSync(file, scratch);
    chmodSync(scratch, 0o600);
  } catch (error) {
    throw new BankingError("restore-failed", `${file} cannot be copied into the data folder: ${messageOf(error)}`);
  }
  if (!(await isSqliteFile(scratch))) throw notABackup;
  if (await failsChecksum(scratch)) throw damaged;
  let backup: Database | undefined;
  try {
    backup = await openSqlite(scratch);
    const [verdict] = await backup.query<{ quick_check: string }>("PRAGMA quick_check(1)");
    if (verdict?.quick_check !== "ok") throw damaged;
    if ((await formatOf(backup)) === 0) throw notABackup;
    return backup;
  } catch (error) {
    await backup?.close();
    throw /malformed|not a database|corrupt/i.test(messageOf(error)) ? damaged : error;
  }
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
