import { Buffer } from "node:buffer";
import { decodeText, oneLine } from "@banking-tool/sdk";

const BREAK = /<\/?(?:br|p|li)\s*\/?>/gi;
const MARKUP = /<\/?(?:b|i|u|ul|ol|a)(?:\s[^<>]*)?>/gi;

/** A field that is meant for people, on one line. Some banks put UTF-8 where Latin-1 belongs. */
export function bankText(field: string | undefined): string {
  return oneLine(decodeText(Buffer.from(field ?? "", "latin1"))).trim();
}

/** The same for challenges and explanations, which may be laid out with a few HTML tags. */
export function formattedText(field: string | undefined): string {
  const lines = bankText(field).replace(MARKUP, "").split(BREAK);
  return lines
    .map((line) => line.trim())
    .filter(Boolean)
    .join("\n");
}
