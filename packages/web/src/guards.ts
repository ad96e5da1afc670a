import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "connect-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
];

/** On every reply, refusals too. */
export const GUARD_HEADERS = {
  "content-security-policy": POLICY.join("; "),
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cross-origin-resource-policy": "same-origin",
};

/** A request that is not served, with its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Another site can point its own name at 127.0.0.1, but cannot make the browser send our name or origin. */
export function requireOwnAddress({ headers }: IncomingMessage, host: string): void {
  if (headers.host !== host) throw new Refusal(403, `This page answers only at http://${host}.`);
  if (headers.origin !== undefined && headers.origin !== `http://${host}`) {
    throw new Refusal(403, "Requests from other sites are refused.");
  }
}

export function requireToken({ headers }: IncomingMessage, token: string): void {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  if (timingSafeEqual(digest(headers.authorization ?? ""), digest(`Bearer ${token}`))) return;
  throw new Refusal(401, "Open the whole address that `banking-tool web` printed.");
}

/** A body that says it is too long is refused unread. */
export async function readBody(request: IncomingMessage, limit: number): Promise<Buffer> {
  const tooLong = (): Refusal => new Refusal(413, `That is larger than the limit of ${limit / 2 ** 20} MB.`);
  if (Number(request.headers["content-length"]) > limit) throw tooLong();
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > limit) throw tooLong();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
