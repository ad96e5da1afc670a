import { Buffer, isAscii, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { quote, UsageError } from "./errors.ts";

type Iconv = typeof import("iconv-lite");

// Most files are ASCII or UTF-8, and need none of its tables.
function iconv(): Iconv {
  return createRequire(import.meta.url)("iconv-lite") as Iconv;
}

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const UNICODE_OR_ASCII = /^(utf|ucs|unicode|(us-?)?ascii|none)/i;
// Files that say Latin-1 mean Windows-1252, which adds the euro sign and curly quotes.
const LATIN_1 = /^(iso[-_ ]?)?(8859[-_]?1|latin[-_]?1)$/i;

export interface DecodeOptions {
  /** The user's choice, which is obeyed. */
  encoding?: string;
  /** What the file says of itself, or a better guess than Windows-1252. Valid UTF-8 overrules it. */
  declared?: string;
}

/** Bytes as text, without a byte order mark and with line feeds as the only line ends. */
export function decodeText(bytes: Uint8Array, options: DecodeOptions = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const text = options.encoding ? iconv().decode(buffer, knownCharset(options.encoding)) : detect(buffer, options);
  const bare = text.startsWith("\uFEFF") ? text.replace(/^\uFEFF+/, "") : text;
  return bare.includes("\r") ? bare.replace(/\r\r?\n|\r/g, "\n") : bare;
}

function detect(bytes: Buffer, { declared }: DecodeOptions): string {
  const wide = wideEncoding(bytes);
  if (wide) return iconv().decode(bytes, wide);
  const buffer = withLineFeeds(bytes);
  if (isAscii(buffer)) return buffer.toString("latin1");
  if (isUtf8(buffer)) return buffer.toString("utf8");
  const body = buffer.subarray(buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf ? 3 : 0);
  const usable = declared && !UNICODE_OR_ASCII.test(declared) && !LATIN_1.test(declared);
  return iconv().decode(body, usable && iconv().encodingExists(declared) ? declared : "windows-1252");
}

/** Done on the bytes where it can be: replacing in text keeps a piece for each line, and millions fill the heap. */
function withLineFeeds(bytes: Buffer): Buffer {
  if (!bytes.includes(CARRIAGE_RETURN)) return bytes;
  const copy = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    if (byte !== CARRIAGE_RETURN) copy[length++] = byte;
    else if (bytes[bytes[at + 1] === CARRIAGE_RETURN ? at + 2 : at + 1] !== LINE_FEED) copy[length++] = LINE_FEED;
  }
  return copy.subarray(0, length);
}

/** UTF-16 shows by its byte order mark, or by the zero half of each Latin letter. */
function wideEncoding(buffer: Buffer): string | undefined {
  if (buffer[0] === 0xff && buffer[1] === 0xfe) return buffer[2] === 0 && buffer[3] === 0 ? "utf-32le" : "utf-16le";
  if (buffer[0] === 0xfe && buffer[1] === 0xff) return "utf-16be";
  const pairs = Math.min(buffer.length >> 1, 200);
  let evenZeros = 0;
  let oddZeros = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (buffer[2 * pair] === 0) evenZeros++;
    if (buffer[2 * pair + 1] === 0) oddZeros++;
  }
  if (oddZeros > pairs / 2 && evenZeros === 0) return "utf-16le";
  return evenZeros > pairs / 2 && oddZeros === 0 ? "utf-16be" : undefined;
}

function knownCharset(name: string): string {
  if (iconv().encodingExists(name)) return name;
  throw new UsageError("unknown-charset", `${quote(name)} is not a known encoding. Try utf-8 or windows-1252.`);
}

/** Text as bytes. `lossless` is false when the charset lacks a character and has a `?` in its place. */
export function encodeText(text: string, charset: string): { bytes: Uint8Array; lossless: boolean } {
  if (/^utf-?8$/i.test(charset)) return { bytes: Buffer.from(text), lossless: true };
  const bytes = iconv().encode(text, knownCharset(charset), { addBOM: false });
  return { bytes, lossless: iconv().decode(bytes, charset) === text };
}

/** The line, counted from 1, on which an offset into decoded text lies. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at !== -1 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

const CONTROLS = /[\p{Cc}\u2028\u2029\u202A-\u202E\u2066-\u2069]+/gu;

/** Text that cannot end a line, start a column or steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(CONTROLS, " ");
}

/** A pattern with the classic wildcards `*` and `?`, matched against whole texts in any case. */
export function wildcard(pattern: string): RegExp {
  const literal = pattern.replace(/[\\^$.+()[\]{}|]/g, "\\$&");
  return new RegExp(`^${literal.replace(/\*+/g, ".*").replaceAll("?", ".")}$`, "isu");
}
