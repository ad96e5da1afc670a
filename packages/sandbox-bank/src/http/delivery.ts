import { Buffer } from "node:buffer";
import type { ServerResponse } from "node:http";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { type Reply, textReply } from "./exchange.ts";
import type { Fault } from "./faults.ts";

const BLOCK_PAGE = `<!DOCTYPE html>
<html><head><title>Request rejected</title></head>
<body><h1>Request rejected</h1><p>Please try again later, or call customer service.</p></body></html>
`;

const COMPRESSORS = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };

/** Sends the reply, or what the fault makes of it. */
export async function deliver(response: ServerResponse, reply: Reply, fault: Fault | undefined): Promise<void> {
  const body = Buffer.from(reply.body);
  const half = body.subarray(0, body.length >> 1);
  switch (fault?.kind) {
    case "http-status": {
      const page = textReply(fault.status, fault.body ?? `Error ${fault.status}`);
      return send(response, { ...page, headers: { ...page.headers, ...fault.headers } });
    }
    case "html":
      return send(response, textReply(200, BLOCK_PAGE, "text/html"));
    case "firewall": {
      const page = textReply(403, "error code: 1010");
      return send(response, { ...page, headers: { ...page.headers, server: "cloudflare" } });
    }
    case "compressed": {
      const { encoding = "gzip" } = fault;
      const headers = { ...reply.headers, "content-encoding": encoding };
      return send(response, { ...reply, headers, body: COMPRESSORS[encoding](body) });
    }
    case "garbled":
      return send(response, { ...reply, body: body.map((byte, index) => (index % 7 === 3 ? byte ^ 0x95 : byte)) });
    case "cut-off":
      return send(response, { ...reply, body: half });
    case "drop":
      if (!fault.partWay) return void response.destroy();
      response.writeHead(reply.status, { ...reply.headers, "content-length": body.length });
      return void response.write(half, () => response.destroy());
    case "silent":
      return;
    case "trickle":
      return stream(response, reply, trickle(body, fault.ms));
    case "endless":
      return stream(response, reply, endless(body));
    default:
      return send(response, reply);
  }
}

function send(response: ServerResponse, reply: Reply): void {
  response.writeHead(reply.status, { ...reply.headers, "content-length": Buffer.byteLength(reply.body) });
  response.end(reply.body);
}

async function stream(response: ServerResponse, reply: Reply, pieces: AsyncIterable<Buffer>): Promise<void> {
  response.writeHead(reply.status, reply.headers);
  // A client that gives up is what these faults are for.
  await pipeline(Readable.from(pieces), response).catch(() => {});
}

async function* trickle(body: Buffer, ms: number): AsyncIterable<Buffer> {
  const size = Math.ceil(body.length / 100);
  for (let start = 0; start < body.length; start += size) {
    yield body.subarray(start, start + size);
    await sleep(ms, undefined, { ref: false });
  }
}

async function* endless(body: Buffer): AsyncIterable<Buffer> {
  yield body;
  const blanks = Buffer.alloc(1 << 18, " ");
  for (;;) yield await sleep(1, blanks, { ref: false });
}
