import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { BankingError, isBankingError, messageOf } from "./errors.ts";

type Piece = string | Uint8Array;

/** Text is written as UTF-8. A function fills the empty draft at the path that it is given. */
export type FileContent = Piece | Iterable<Piece> | AsyncIterable<Piece> | ((draft: string) => Promise<void>);

export interface SaveOptions {
  /** False fails with the code `file-exists` rather than replace a file. It needs a disk with hard links. */
  overwrite?: boolean;
  /** Runs once the whole content is on disk, before the file gets its name. If it throws, no file appears. */
  beforePublish?(): Promise<void>;
}

const DRAFT = /^\.banking-tool-(\d+)-[0-9a-f]+\.tmp(-wal|-shm|-journal)?$/;

/**
 * Writes a file whole or not at all, keeping its mode, its owner and any symbolic link to it. A new
 * file is private. Throws `write-failed`, with the system's error as its `cause`.
 */
export async function saveFile(file: string, content: FileContent, options: SaveOptions = {}): Promise<void> {
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile() && options.overwrite !== false) await writeDevice(file, content);
    else await writeRegularFile(file, content, existing, options);
  } catch (error) {
    if (isBankingError(error)) throw error;
    const code = codeOf(error) === "EEXIST" ? "file-exists" : "write-failed";
    throw new BankingError(code, `${file} cannot be written: ${reasonFor(error)}`, { cause: error });
  }
}

/**
 * Whether the path is a working SQLite database or one of its side files; a backup is not. An open one is
 * told by its side file, because closing a second descriptor of it would drop this process's locks.
 */
export function isLiveDatabase(file: string): boolean {
  const database = followLinks(file).replace(/-(wal|shm|journal)$/, "");
  if (!fs.statSync(database, { throwIfNoEntry: false })?.isFile()) return false;
  if (fs.existsSync(`${database}-shm`)) return true;
  const header = Buffer.alloc(19);
  const handle = fs.openSync(database, "r");
  try {
    fs.readSync(handle, header);
  } finally {
    fs.closeSync(handle);
  }
  const usesLog = header[18] === 2;
  return header.toString("latin1", 0, 15) === "SQLite format 3" && usesLog;
}

async function writeRegularFile(
  file: string,
  content: FileContent,
  existing: fs.Stats | undefined,
  { overwrite = true, beforePublish }: SaveOptions,
): Promise<void> {
  const target = followLinks(file);
  const folder = dirname(target);
  if (isLiveDatabase(target)) {
    throw new BankingError("is-database", `${file} is the database itself, or a part of it. Name another file.`);
  }
  // A rename would replace even a file that the user has made read-only.
  if (existing && overwrite) fs.accessSync(target, fs.constants.W_OK);
  removeDeadDrafts(folder);
  const draft = join(folder, `.banking-tool-${process.pid}-${randomBytes(6).toString("hex")}.tmp`);
  try {
    await withDescriptor(draft, "wx", async (handle) => {
      await (typeof content === "function" ? content(draft) : writeAll(handle, content));
      if (existing) copyPermissions(handle, existing);
      fs.fsyncSync(handle);
    });
    await beforePublish?.();
    // Unlike a rename, a link fails rather than replace.
    await (overwrite ? fs.promises.rename : fs.promises.link)(draft, target);
  } finally {
    discard(draft);
  }
  // Windows and some network drives cannot sync a folder. The file is in place all the same.
  await withDescriptor(folder, "r", fs.fsyncSync).catch(() => {});
}

/** A pipe or a terminal cannot be replaced. */
async function writeDevice(file: string, content: FileContent): Promise<void> {
  if (typeof content === "function") throw new Error("it is not a regular file.");
  await withDescriptor(file, "w", (handle) => writeAll(handle, content));
}

async function writeAll(handle: number, content: Piece | Iterable<Piece> | AsyncIterable<Piece>): Promise<void> {
  const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  // Unlike `writeSync`, this goes on after a short write, and so meets the full disk's error.
  for await (const piece of pieces) fs.writeFileSync(handle, piece);
}

async function withDescriptor(path: string, flags: string, work: (handle: number) => unknown): Promise<void> {
  const handle = fs.openSync(path, flags, 0o600);
  try {
    await work(handle);
  } finally {
    fs.closeSync(handle);
  }
}

function copyPermissions(handle: number, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.fchownSync(handle, process.getuid?.() === 0 ? uid : -1, gid);
  } catch {
    // Only a member of the group may give a file to it.
  }
  fs.fchmodSync(handle, mode & 0o7777);
}

/** Also follows a link whose target does not exist yet. */
function followLinks(file: string): string {
  if (fs.statSync(file, { throwIfNoEntry: false })) return fs.realpathSync(file);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })) return resolve(file);
  const folder = fs.realpathSync(dirname(file));
  return followLinks(resolve(folder, fs.readlinkSync(join(folder, basename(file)))));
}

/** Removes what killed processes left half written in a folder. */
export function removeDeadDrafts(folder: string): void {
  let names: string[] = [];
  try {
    names = fs.readdirSync(folder);
  } catch {
    // A drop folder may be written to but not listed.
  }
  for (const name of names) {
    const pid = DRAFT.exec(name)?.[1];
    if (pid && hasEnded(Number(pid))) discard(join(folder, name));
  }
}

function discard(draft: string): void {
  try {
    fs.unlinkSync(draft);
  } catch {
    // It has been renamed, or the next write to this folder will try again.
  }
}

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

function reasonFor(error: unknown): string {
  const reasons: Record<string, string> = {
    ENOENT: "its folder does not exist.",
    EEXIST: "it exists already.",
    EISDIR: "it is a folder.",
    ENOSPC: "the disk is full.",
    EDQUOT: "the disk quota is used up.",
  };
  return reasons[codeOf(error) ?? ""] ?? messageOf(error);
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
