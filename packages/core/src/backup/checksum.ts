import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";

// SQLite's own checks miss a changed byte within a value, so a backup carries a checksum. It lies in
// the two fields of the header that SQLite leaves to the application, and covers all that follows it.
const HEADER_BYTES = 100;
const CHECKSUM_AT = 60;
const MARK_AT = 68;
const MARK = 0x62616e6b;
const JOURNAL_MODE_AT = 18;

export async function sealBackup(file: string): Promise<void> {
  const header = await readHeader(file);
  header.writeUInt32BE(await checksumOf(file), CHECKSUM_AT);
  header.writeUInt32BE(MARK, MARK_AT);
  const handle = await open(file, "r+");
  await handle.writeFile(header).finally(() => handle.close());
}

export async function isSqliteFile(file: string): Promise<boolean> {
  return (await readHeader(file)).toString("latin1", 0, 15) === "SQLite format 3";
}

/** An older backup has no checksum, and one that has since served as a database has outlived it. */
export async function failsChecksum(file: string): Promise<boolean> {
  const header = await readHeader(file);
  const isSealed = header.readUInt32BE(MARK_AT) === MARK && header[JOURNAL_MODE_AT] === 1;
  return isSealed && header.readUInt32BE(CHECKSUM_AT) !== (await checksumOf(file));
}

async function readHeader(file: string): Promise<Buffer> {
  const handle = await open(file, "r");
  return (await handle.read(Buffer.alloc(HEADER_BYTES)).finally(() => handle.close())).buffer;
}

async function checksumOf(file: string): Promise<number> {
  const { crc32 } = await import("node:zlib");
  let checksum = 0;
  for await (const chunk of createReadStream(file, { start: HEADER_BYTES })) checksum = crc32(chunk, checksum);
  return checksum;
}
