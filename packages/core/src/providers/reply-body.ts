import { promisify } from "node:util";
import { brotliDecompress, inflateRaw, unzip } from "node:zlib";
import { HttpError, type HttpResponse, messageOf } from "@banking-tool/sdk";

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const DECODERS: ReadonlyMap<string, Decoder> = new Map<string, Decoder>([
  ["gzip", (bytes, options) => promisify(unzip)(bytes, options)],
  ["x-gzip", (bytes, options) => promisify(unzip)(bytes, options)],
  // Some servers leave out the zlib header, whose first byte ends in 8.
  ["deflate", (bytes, options) => promisify((bytes[0] ?? 0) % 16 === 8 ? unzip : inflateRaw)(bytes, options)],
  ["br", (bytes, options) => promisify(brotliDecompress)(bytes, options)],
]);

/** The whole body, unpacked if it came compressed: a request that names no encoding allows any. */
export async function readBody(
  reply: { headers: HttpResponse["headers"]; body: AsyncIterable<Buffer> },
  limit: number,
  url: URL,
): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of reply.body) {
    size += chunk.length;
    if (size > limit) throw tooLarge(limit, url);
    chunks.push(chunk);
  }
  let body: Buffer = Buffer.concat(chunks);
  for (const encoding of String(reply.headers["content-encoding"]).toLowerCase().split(",").reverse()) {
    const decode = DECODERS.get(encoding.trim());
    if (!decode || body.length === 0) continue;
    body = await decode(body, { maxOutputLength: limit }).catch((error: NodeJS.ErrnoException) => {
      if (error.code === "ERR_BUFFER_TOO_LARGE") throw tooLarge(limit, url);
      const message = `The compressed reply from ${url.host} is damaged (${messageOf(error)}).`;
      throw new HttpError("connection-lost", message, { sent: true, passing: true });
    });
  }
  return body;
}

function tooLarge(limit: number, url: URL): HttpError {
  const message = `The reply from ${url.host} is larger than the limit of ${limit} bytes (--max-reply-size).`;
  return new HttpError("limit-exceeded", message, { sent: true, passing: false });
}
