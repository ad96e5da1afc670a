import type { Buffer } from "node:buffer";
import { decodeText, FormatError, oneLine } from "@banking-tool/sdk";

// Offsets are those of PKWARE's APPNOTE, section 4.3. fflate's own reader gives no checksums.

/** A file in the archive, still packed. */
export interface Member {
  /** For messages only; it never becomes a path. */
  name: string;
  method: number;
  encrypted: boolean;
  crc: number;
  /** What the archive says that it unpacks to. */
  size: number;
  packed: Buffer;
}

const END_RECORD = "PK\x05\x06";
const ZIP64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const ZIP64_EXTRA = 1;
const SEE_ZIP64 = 0xffffffff;
const MOST_MEMBERS = 20_000;

export function damaged(what: string): FormatError {
  return new FormatError("damaged-archive", `${what}. Download it again.`);
}

/** The members that the archive's central directory lists. */
export function listMembers(archive: Buffer): Member[] {
  try {
    return readDirectory(archive);
  } catch (error) {
    // Buffer refuses to read beyond its end, which is where damaged offsets point.
    throw error instanceof RangeError ? damaged("the archive is damaged or cut off") : error;
  }
}

function readDirectory(archive: Buffer): Member[] {
  const { count, start } = locateDirectory(archive);
  if (count > MOST_MEMBERS) throw new FormatError("limit-exceeded", `the archive has more than ${MOST_MEMBERS} files`);
  const members: Member[] = [];
  let at = start;
  for (; members.length < count; at += entryLength(archive, at)) members.push(readMember(archive, at));
  if (archive.readUInt32LE(at) === DIRECTORY_ENTRY) throw damaged("the archive miscounts its files");
  return members;
}

function locateDirectory(archive: Buffer): { count: number; start: number } {
  const end = archive.lastIndexOf(END_RECORD, -22, "latin1");
  if (end === -1) throw damaged("the archive is cut off");
  if (end < 20 || archive.readUInt32LE(end - 20) !== ZIP64_LOCATOR) {
    return { count: archive.readUInt16LE(end + 10), start: archive.readUInt32LE(end + 16) };
  }
  const end64 = readLong(archive, end - 12);
  return { count: readLong(archive, end64 + 32), start: readLong(archive, end64 + 48) };
}

function entryLength(archive: Buffer, at: number): number {
  return 46 + archive.readUInt16LE(at + 28) + archive.readUInt16LE(at + 30) + archive.readUInt16LE(at + 32);
}

function readMember(archive: Buffer, at: number): Member {
  if (archive.readUInt32LE(at) !== DIRECTORY_ENTRY) throw damaged("the archive's list of files is damaged");
  const nameEnd = at + 46 + archive.readUInt16LE(at + 28);
  const field = wideFields(archive.subarray(nameEnd, nameEnd + archive.readUInt16LE(at + 30)));
  const size = field(archive.readUInt32LE(at + 24));
  const packedSize = field(archive.readUInt32LE(at + 20));
  const header = field(archive.readUInt32LE(at + 42));
  if (archive.readUInt32LE(header) !== LOCAL_HEADER) throw damaged("the archive's list of files is damaged");
  const start = header + 30 + archive.readUInt16LE(header + 26) + archive.readUInt16LE(header + 28);
  return {
    name: oneLine(decodeText(archive.subarray(at + 46, nameEnd), { declared: "cp437" })),
    method: archive.readUInt16LE(at + 10),
    encrypted: (archive.readUInt16LE(at + 8) & 1) === 1,
    crc: archive.readUInt32LE(at + 16),
    size,
    packed: archive.subarray(start, start + packedSize),
  };
}

/** Gives a size or offset as it is, or else the next 64-bit one from the entry's extra fields. */
function wideFields(extra: Buffer): (value: number) => number {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== ZIP64_EXTRA) at += 4 + extra.readUInt16LE(at + 2);
  let taken = 0;
  return (value) => (value === SEE_ZIP64 ? readLong(extra, at + 4 + 8 * taken++) : value);
}

function readLong(bytes: Buffer, at: number): number {
  return Number(bytes.readBigUInt64LE(at));
}
