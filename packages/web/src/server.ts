import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import {
  type Banking,
  BankingError,
  type BankingOptions,
  isBankingError,
  LIMITS,
  messageOf,
  type Remedy,
  remedyOf,
  type SourceFile,
} from "@banking-tool/client";
import { Activity } from "./activity.ts";
import { createApi } from "./api/index.ts";
import { GUARD_HEADERS, Refusal, readBody, requireOwnAddress, requireToken } from "./guards.ts";
import { loadPageFiles, type PageFile } from "./page-files.ts";

const INPUT_BYTES = 2 ** 20;

export interface WebOptions {
  /** Opens the data, with the page as the one who is asked and told. The caller closes it. */
  open(page: Pick<BankingOptions, "prompt" | "progress">): Promise<Banking>;
  /** By default a free one. */
  port?: number;
  /** Hears of failures that are bugs. */
  onBug(error: unknown): void;
}

export interface WebServer {
  /** With the token. */
  url: string;
  /** Ends what is under way, leaving the queue sound. */
  close(): Promise<void>;
}

export interface Failure {
  code: BankingError["code"];
  message: string;
  remedy?: Remedy;
}

export type Reply<Result> = { result: Result; failure?: undefined } | { failure: Failure };

type Call = (input: unknown, file?: SourceFile) => unknown;

/** Serves the page on 127.0.0.1. GET gives its files; all data goes by POST to `/api/NAME`, with the token. */
export async function serveWeb({ open, port = 0, onBug }: WebOptions): Promise<WebServer> {
  const fileAt = await loadPageFiles();
  const activity = new Activity();
  const banking = await open({ prompt: activity.prompt, progress: (_message, event) => activity.report(event) });
  const calls = new Map(Object.entries(createApi(banking, activity)) as [string, Call][]);
  const token = randomBytes(32).toString("base64url");
  const underWay = new Set<Promise<void>>();
  let host = "";

  async function answer(request: IncomingMessage): Promise<PageFile> {
    requireOwnAddress(request, host);
    const [path = ""] = (request.url ?? "").split("?", 1);
    const file = request.method === "GET" ? fileAt(path) : undefined;
    if (file) return file;
    requireToken(request, token);
    const call = path.startsWith("/api/") ? calls.get(path.slice(5)) : undefined;
    if (!call) throw new Refusal(404, "There is nothing at this address.");
    if (request.method !== "POST") throw new Refusal(405, "This address takes only POST.");
    return json({ result: await call(...(await readInput(request))) });
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (status: number, { type, bytes }: PageFile): void => {
      const unread = request.complete ? {} : { connection: "close" };
      response.writeHead(status, { ...GUARD_HEADERS, ...unread, "content-type": type, "content-length": bytes.length });
      response.end(bytes);
    };
    const fail = (status: number, failure: Failure): void => send(status, json({ failure }));
    try {
      send(200, await answer(request));
    } catch (error) {
      // What the library refuses is an answer like any other, and no fault of the exchange.
      if (isBankingError(error)) fail(200, { code: error.code, message: error.message, remedy: remedyOf(error) });
      else if (error instanceof Refusal) fail(error.status, { code: "refused", message: error.message });
      else if (!request.readableAborted) {
        onBug(error);
        fail(500, { code: "bug", message: "Something unexpected went wrong. The terminal says more." });
      }
    }
  }

  const server = createServer((request, response) => {
    const serving = serve(request, response).finally(() => underWay.delete(serving));
    underWay.add(serving);
  });
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (cause) {
    const message = `The page cannot be served on port ${port}: ${messageOf(cause)}. Choose another port.`;
    throw new BankingError("cannot-listen", message, { cause });
  }
  host = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}`).host;

  return {
    url: `http://${host}/#token=${token}`,
    async close(): Promise<void> {
      server.close();
      server.closeAllConnections();
      activity.stop();
      await Promise.all(underWay);
    },
  };
}

function json(reply: Reply<unknown>): PageFile {
  return { type: "application/json; charset=utf-8", bytes: Buffer.from(JSON.stringify(reply)) };
}

/** The input is the body, or beside a file a header. No file is kept between calls. */
async function readInput(request: IncomingMessage): Promise<[input: unknown, file?: SourceFile]> {
  const { "x-file-name": name, "x-input": input = "" } = request.headers;
  const body = await readBody(request, name === undefined ? INPUT_BYTES : LIMITS.fileBytes);
  try {
    if (name === undefined) return [JSON.parse(body.toString() || "{}")];
    return [JSON.parse(decodeURIComponent(String(input))), { name: decodeURIComponent(String(name)), bytes: body }];
  } catch {
    // The parser's own message would quote the input, which may hold a password.
    throw new Refusal(400, "The request is not JSON.");
  }
}
