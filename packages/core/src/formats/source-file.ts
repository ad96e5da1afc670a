import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import {
  checkFileSize,
  FormatError,
  isBankingError,
  isLiveDatabase,
  messageOf,
  type SourceFile,
} from "@banking-tool/sdk";

/** A path, bytes with a name for messages, or a stream with one. */
export type FileInput = string | SourceFile | { name: string; stream: AsyncIterable<Uint8Array> };

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file.",
  EISDIR: "this is a folder. Name the files in it.",
  EACCES: "you may not read this file.",
};

/** Loads a file whole, unless it is over the limit. */
export async function loadFile(input: FileInput): Promise<SourceFile> {
  const name = typeof input === "string" ? input : input.name;
  try {
    if (typeof input !== "string") return "bytes" in input ? input : await drain(name, input.stream);
    const stats = await stat(input);
    // Reading it would drop the lock that this process may hold on it.
    if (isLiveDatabase(input)) throw new Error("this is a database, and not a statement.");
    checkFileSize(name, stats.size);
    return stats.isFile() ? { name, bytes: await readFile(input) } : await drain(name, createReadStream(input));
  } catch (error) {
    if (isBankingError(error)) throw error;
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
    throw new FormatError("unreadable-file", reason, { file: name });
  }
}

async function drain(name: string, stream: AsyncIterable<Uint8Array>): Promise<SourceFile> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkFileSize(name, size);
    chunks.push(chunk);
  }
  return { name, bytes: Buffer.concat(chunks) };
}
