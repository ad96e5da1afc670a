import { accessSync, constants, statSync } from "node:fs";
import { dirname } from "node:path";
import { BankingError, messageOf } from "@banking-tool/client";

/** Refuses an output file before any payment is sent, since afterwards it is too late to fail. */
export function requireWritable(file: string | undefined): void {
  if (!file || file === "-") return;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a folder.");
    accessSync(existing && !existing.isFile() ? file : dirname(file), constants.W_OK);
  } catch (error) {
    const reason = (error as NodeJS.ErrnoException).code === "ENOENT" ? "its folder does not exist." : messageOf(error);
    throw new BankingError("write-failed", `${file} cannot be written: ${reason} Nothing was queued or sent.`);
  }
}
