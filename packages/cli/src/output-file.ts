import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { BankingError, isBankingError, messageOf } from "@banking-tool/client";

/** Replaces a file all at once or not at all, keeping its mode and any link to it. A new one is private. */
export function replaceFile(file: string, chunks: Iterable<Uint8Array>): void {
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) writeChunks(file, "w", chunks);
    else replaceRegularFile(existsSync(file) ? realpathSync(file) : file, chunks, existing?.mode);
  } catch (error) {
    if (isBankingError(error)) throw error;
    const missing = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new BankingError(
      "write-failed",
      `${file} cannot be written: ${missing ? "its folder does not exist." : messageOf(error)}`,
    );
  }
}

function replaceRegularFile(target: string, chunks: Iterable<Uint8Array>, mode: number | undefined): void {
  const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.${Date.now()}.tmp`);
  try {
    writeChunks(temporary, "wx", chunks, (handle) => {
      if (mode !== undefined) fchmodSync(handle, mode & 0o7777);
      fsyncSync(handle);
    });
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function writeChunks(
  file: string,
  flags: string,
  chunks: Iterable<Uint8Array>,
  finish?: (handle: number) => void,
): void {
  const handle = openSync(file, flags, 0o600);
  try {
    for (const chunk of chunks) writeFileSync(handle, chunk);
    finish?.(handle);
  } finally {
    closeSync(handle);
  }
}
