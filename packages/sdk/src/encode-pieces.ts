import { encodeText } from "./text.ts";

const CHUNK_LENGTH = 65_536;

/** A text that comes piece by piece, as bytes in chunks that are worth a write. */
export function* encodePieces(
  pieces: Iterable<string>,
  charset: string | undefined,
  warn: (message: string) => void,
): Iterable<Uint8Array> {
  let warned = false;
  for (const chunk of gather(pieces)) {
    const { bytes, lossless } = encodeText(chunk, charset ?? "utf-8");
    if (!lossless && !warned) warn(`Characters that ${charset} lacks are written as "?".`);
    warned ||= !lossless;
    yield bytes;
  }
}

function* gather(pieces: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk) yield chunk;
}
