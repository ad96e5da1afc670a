import { Buffer } from "node:buffer";
import { escapeValue } from "./escaping.ts";

/** What a header says. Files without one say nothing. */
export interface OfxHeader {
  /** Such as 102 or 220. */
  version?: number;
  charset?: string;
  security?: string;
  oldFileUid?: string;
  newFileUid?: string;
}

const HEADER_LENGTH = 4096;
// Some banks put nothing between the fields, so the next name ends a value as well as a space does.
const FIELD_NAME = /(OFXHEADER|DATA|VERSION|SECURITY|ENCODING|CHARSET|COMPRESSION|OLDFILEUID|NEWFILEUID)[ \t]*[:=]/i;
const FIELD_VALUE = /^[ \t]*["']?([^\s"'<?]*)/;

/** Reads a 1.x or 2.x header from the text before the root element. */
export function readHeader(prologue: string): OfxHeader {
  const parts = prologue.slice(0, HEADER_LENGTH).split(FIELD_NAME);
  const fields = new Map<string | undefined, string | undefined>();
  for (let index = 1; index < parts.length; index += 2) {
    fields.set(parts[index]?.toUpperCase(), FIELD_VALUE.exec(parts[index + 1] ?? "")?.[1] || undefined);
  }
  const version = fields.get("VERSION") ?? "";
  return {
    version: /^\d{3}$/.test(version) ? Number(version) : undefined,
    charset: charsetOf(fields.get("ENCODING"), fields.get("CHARSET")),
    security: fields.get("SECURITY"),
    oldFileUid: fields.get("OLDFILEUID"),
    newFileUid: fields.get("NEWFILEUID"),
  };
}

function charsetOf(encoding: string | undefined, charset: string | undefined): string | undefined {
  if (!charset || /^none$/i.test(charset)) return encoding;
  return codePage(charset.replace(/^8859/, "iso-8859"));
}

function codePage(name: string): string {
  return /^\d+$/.test(name) ? `cp${name}` : name;
}

/** The charset that a document claims for itself, to be passed to the decoder as `declared`. */
export function declaredCharset(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, HEADER_LENGTH)).toString("latin1");
  const ofcCodePage = /<CPAGE>\s*(\d+)/i.exec(head)?.[1];
  return ofcCodePage ? codePage(ofcCodePage) : readHeader(head.split(/<OF[XC]\b/i, 1)[0] ?? "").charset;
}

export function isXmlVersion(version: number): boolean {
  return version >= 200;
}

export function headerLines(header: OfxHeader & { version: number }): string[] {
  const { version, security = "NONE", oldFileUid = "NONE", newFileUid = "NONE" } = header;
  const charset = header.charset ?? (isXmlVersion(version) ? "UTF-8" : "windows-1252");
  const isUtf8 = /^utf-?8$/i.test(charset);
  const [safeSecurity, oldUid, newUid] = [security, oldFileUid, newFileUid].map(fieldValue);
  if (isXmlVersion(version)) {
    return [
      `<?xml version="1.0" encoding="${isUtf8 ? "UTF-8" : fieldValue(charset)}" standalone="no"?>`,
      `<?OFX OFXHEADER="200" VERSION="${version}" SECURITY="${safeSecurity}" OLDFILEUID="${oldUid}" NEWFILEUID="${newUid}"?>`,
    ];
  }
  return [
    "OFXHEADER:100",
    "DATA:OFXSGML",
    `VERSION:${version}`,
    `SECURITY:${safeSecurity}`,
    `ENCODING:${isUtf8 ? "UTF-8" : "USASCII"}`,
    `CHARSET:${isUtf8 ? "NONE" : fieldValue(charset.replace(/^(windows|cp)-?/i, "").toUpperCase())}`,
    "COMPRESSION:NONE",
    `OLDFILEUID:${oldUid}`,
    `NEWFILEUID:${newUid}`,
    "",
  ];
}

function fieldValue(text: string): string {
  return escapeValue(text).replaceAll('"', "&quot;");
}
