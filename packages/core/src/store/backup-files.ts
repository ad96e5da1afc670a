import type { Database, Queryable } from "./database.ts";

/** A file of the data folder, by its path within it. */
export interface OwnFile {
  path: string;
  bytes: Buffer;
}

/** The table exists in backups alone. */
export async function insertBackupFiles(tx: Queryable, files: readonly OwnFile[]): Promise<void> {
  await tx.query("CREATE TABLE backup_files (path TEXT PRIMARY KEY, base64 TEXT NOT NULL)");
  const rows = files.map(({ path, bytes }) => [path, bytes.toString("base64")]);
  await tx.insertRows("backup_files", ["path", "base64"], rows);
}

export async function selectBackupFiles(backup: Database): Promise<OwnFile[]> {
  if (!(await backup.tableNames()).includes("backup_files")) return [];
  const rows = await backup.query<{ path: string; base64: string }>("SELECT * FROM backup_files ORDER BY path");
  return rows.map(({ path, base64 }) => ({ path, bytes: Buffer.from(base64, "base64") }));
}
