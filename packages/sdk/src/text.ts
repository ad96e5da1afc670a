import { Buffer, isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import { FormatError, quote, UsageError } from "./errors.ts";
import { heapGuard } from "./limits.ts";

// Loaded late: most files are UTF-8, and the detector alone takes a tenth of a second to start.
const load = <Library>(name: string): Library => createRequire(import.meta.url)(name);
const iconv = (): typeof import("iconv-lite") => load("iconv-lite");
const detector = (): typeof import("jschardet").chardet => load<typeof import("jschardet")>("jschardet").chardet;

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SAMPLE_BYTES = 2 ** 22;
const MATCH_BYTES = 100;
const UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"];
// What files say of themselves whatever they hold. Those that say Latin-1 mean Windows-1252, with its euro sign.
const SAYS_NOTHING =
  /^(utf|ucs|unicode|(us-?)?ascii|none|((windows|cp)-?)?1252$|(iso[-_ ]?)?(8859[-_]?1|latin[-_]?1)$)/i;

export interface DecodeOptions {
  /** The user's choice, which is obeyed. */
  encoding?: string;
  /** The code page that the file names, or those that its format allows. Unicode overrules them. */
  declared?: string | string[];
}

/** Bytes as text, without a byte order mark and with line feeds as the only line ends. */
export function decodeText(bytes: Uint8Array, { encoding, declared }: DecodeOptions = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const charset = encoding ? knownCharset(encoding) : charsetOf(buffer, declared);
  const utf8 = charset === "utf-8" ? buffer : Buffer.from(iconv().decode(buffer, charset));
  return withLineFeeds(utf8)
    .toString()
    .replace(/^\uFEFF+/, "");
}

function charsetOf(bytes: Buffer, declared: string | string[] = "none"): string {
  const narrow = !bytes.subarray(0, 1024).includes(0);
  if (narrow && (isUtf8(bytes) || isDamagedUtf8(bytes))) return "utf-8";
  if (narrow && typeof declared === "string" && !SAYS_NOTHING.test(declared) && iconv().encodingExists(declared)) {
    return declared;
  }
  // Given all code pages, the detector takes a lone ñ or £ for a letter of another in 9 of 81 short files.
  const pages = typeof declared === "string" ? ["cp1252"] : declared;
  const options = { includeEncodings: [...UNICODE, ...pages], noMatchEncoding: pages[0], maxBytes: SAMPLE_BYTES };
  return detector().detect(bytes, options).encoding?.replace(/-sig$/i, "") ?? pages[0] ?? "utf-8";
}

/** For one stray byte, the detector would have every other letter garbled. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const letters = bytes.toString("utf8", 0, SAMPLE_BYTES).replace(/\p{ASCII}+/gu, "");
  return letters !== "" && letters.replaceAll("\uFFFD", "").length * 2 >= letters.length;
}

/** For files that are also written, where a wrong guess would be saved: rules, journals, settings. */
export function decodeUtf8(bytes: Uint8Array, file: string): string {
  const text = decodeText(bytes, { encoding: "utf-8" });
  if (isUtf8(bytes) && !bytes.includes(0)) return text;
  const line = lineAt(text, text.search(/[\uFFFD\0]/));
  throw new FormatError("not-utf-8", "this line is not in UTF-8. Save the file as UTF-8 in your editor.", {
    file,
    line,
  });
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

/** `replaceAll` for a whole file's text, which keeps a piece for each match. Throws where these would fill the heap. */
export function replaceInFile(text: string, from: string, to: string): string {
  const count = countIn(text, from);
  if (count === 0) return text;
  heapGuard()(count * MATCH_BYTES + text.length * 2);
  return text.replaceAll(from, to);
}

export function countIn(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + part.length)) count++;
  return count;
}

function knownCharset(name: string): string {
  if (name === "utf-8" || iconv().encodingExists(name)) return name;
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
