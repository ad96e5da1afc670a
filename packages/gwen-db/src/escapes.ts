import { Buffer, isUtf8 } from "node:buffer";
import { decodeText } from "@banking-tool/sdk";

const UNSAFE = /[^A-Za-z0-9 .,_*?-]+/g;
const ESCAPED_BYTES = /(?:%[0-9a-f]{2}){1,100000}/gi;

/** Writes every byte but letters, digits and a few marks as `%XX`. */
export function escapeText(text: string): string {
  return text.replace(UNSAFE, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

/** Reads `%XX` bytes. Any other percent sign stands for itself. */
export function unescapeText(text: string): string {
  if (!text.includes("%")) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    return text.replace(ESCAPED_BYTES, decodeBytes);
  }
}

// AqBanking passes a bank's Latin-1 on unchecked.
function decodeBytes(run: string): string {
  const bytes = Buffer.from(run.replaceAll("%", ""), "hex");
  return isUtf8(bytes) ? bytes.toString() : decodeText(bytes, { encoding: "windows-1252" });
}
