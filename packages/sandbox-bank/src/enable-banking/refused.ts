import type { Json } from "@banking-tool/sdk";

/** Thrown to answer with one of the service's errors. */
export class Refused extends Error {
  readonly status: number;
  readonly body: Json;

  constructor(status: number, error: string, message: string, detail: Json = null) {
    super(message);
    this.status = status;
    this.body = { code: status, error, message, detail };
  }
}
