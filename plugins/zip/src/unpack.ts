import type { Buffer } from "node:buffer";
import { constants, crc32, inflateRawSync } from "node:zlib";
import { FormatError, quote } from "@banking-tool/sdk";
import { damaged, type Member } from "./directory.ts";

const STORED = 0;
const DEFLATED = 8;

/** A member's bytes, checked. No more is ever inflated than the size that the archive states. */
export function unpack(member: Member): Buffer {
  const name = quote(member.name);
  if (member.encrypted) {
    throw new FormatError("encrypted-archive", `${name} needs a password. Unpack the archive, and give its files.`);
  }
  if (member.method !== STORED && member.method !== DEFLATED) {
    throw new FormatError(
      "unknown-compression",
      `${name} is packed in a rare way. Unpack the archive, and give its files.`,
    );
  }
  const bytes = member.method === STORED ? member.packed : inflate(member);
  if (bytes.length !== member.size || crc32(bytes) !== member.crc) throw damaged(`${name} fails its checksum`);
  return bytes;
}

function inflate({ name, packed, size }: Member): Buffer {
  // One chunk for the whole, so that it is not copied together from pieces.
  const room = Math.max(size + 1, constants.Z_MIN_CHUNK);
  try {
    return inflateRawSync(packed, { maxOutputLength: room, chunkSize: room });
  } catch (error) {
    if (!(error instanceof RangeError)) throw damaged(`${quote(name)} is damaged`);
    const reason = `${quote(name)} unpacks beyond the limit of its stated size, ${size} bytes. Download it again.`;
    throw new FormatError("limit-exceeded", reason);
  }
}
