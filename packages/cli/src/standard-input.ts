import { fstatSync } from "node:fs";
import { BankingError, decodeText, type FileInput } from "@banking-tool/client";
import type { Messages } from "./messages.ts";

const SILENCE_MS = 2000;

/** Whether something was piped or redirected in. A terminal and /dev/null are not. */
export function hasPipedInput(): boolean {
  try {
    const stats = fstatSync(0);
    return stats.isFile() || stats.isFIFO() || stats.isSocket();
  } catch {
    return false;
  }
}

/** Standard input as a file. `advice` follows the hint for a silent pipe and the error for an empty one. */
export function standardInput(messages: Messages, advice: string): FileInput {
  async function* chunks(): AsyncIterable<Uint8Array> {
    const hint = setTimeout(() => messages.warn(`Waiting for standard input. ${advice}`), SILENCE_MS);
    let empty = true;
    try {
      for await (const chunk of process.stdin) {
        clearTimeout(hint);
        empty = false;
        yield chunk;
      }
    } finally {
      clearTimeout(hint);
    }
    if (empty) throw new BankingError("empty-input", `Standard input is empty. ${advice}`);
  }
  return { name: "standard input", stream: chunks() };
}

/** The lines of standard input, for secrets. Spaces in them are kept. */
export async function inputLines(): Promise<string[]> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of process.stdin) chunks.push(chunk);
  return decodeText(Buffer.concat(chunks)).split("\n");
}
