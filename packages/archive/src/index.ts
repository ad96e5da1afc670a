import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { decodeText, FormatError, isFormatError, messageOf, oneLine, quote } from "@banking-tool/sdk";
import yauzl, { type Entry, type ZipFile } from "yauzl";

const MOST_MEMBERS = 20_000;
const UNPACK_IT = "Unpack the archive, and give its files.";

/** A file in a ZIP archive, still packed. */
export interface Member {
  /** For messages only; it never becomes a path. */
  name: string;
  /** What the archive says that it unpacks to. No more is ever unpacked. */
  size: number;
  /** Its bytes, checked against its checksum. */
  unpack(): Promise<Buffer>;
}

export async function listMembers({ buffer, byteOffset, byteLength }: Uint8Array): Promise<Member[]> {
  const members: Member[] = [];
  try {
    // Left to decode the names, the library would refuse those that are no safe paths.
    const options = { decodeStrings: false, validateEntrySizes: false };
    const zip = await yauzl.fromBufferPromise(Buffer.from(buffer, byteOffset, byteLength), options);
    if (zip.entryCount > MOST_MEMBERS) {
      throw new FormatError("limit-exceeded", `the archive has more than ${MOST_MEMBERS} files`);
    }
    for await (const entry of zip.eachEntry()) {
      const name = oneLine(decodeText(entry.fileNameRaw, { declared: "cp437" }));
      members.push({ name, size: entry.uncompressedSize, unpack: () => unpack(zip, entry, quote(name)) });
    }
  } catch (error) {
    throw isFormatError(error) ? error : damaged("the archive is damaged or cut off");
  }
  return members;
}

async function unpack(zip: ZipFile, entry: Entry, name: string): Promise<Buffer> {
  if (entry.isEncrypted()) throw new FormatError("encrypted-archive", `${name} needs a password. ${UNPACK_IT}`);
  if (!entry.canDecodeFileData()) {
    throw new FormatError("unknown-compression", `${name} is packed in a rare way. ${UNPACK_IT}`);
  }
  const bytes = Buffer.allocUnsafe(entry.uncompressedSize);
  let length = 0;
  try {
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      chunk.copy(bytes, length);
      length += chunk.length;
      if (length > bytes.length) break;
    }
  } catch (error) {
    throw damaged(`${name} is damaged (${messageOf(error)})`);
  }
  if (length > bytes.length) {
    const reason = `${name} unpacks beyond the limit of its stated size, ${bytes.length} bytes. Download it again.`;
    throw new FormatError("limit-exceeded", reason);
  }
  // The library checks no checksum.
  if (length < bytes.length || crc32(bytes) !== entry.crc32) throw damaged(`${name} fails its checksum`);
  return bytes;
}

function damaged(what: string): FormatError {
  return new FormatError("damaged-archive", `${what}. Download it again.`);
}
