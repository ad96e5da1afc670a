import {
  BankingError,
  decodeText,
  type Host,
  type HttpRequest,
  type HttpResponse,
  isFormatError,
  type Json,
  type ProviderUser,
} from "@banking-tool/sdk";
import type * as v from "valibot";
import { ApplicationKey } from "./application-key.ts";
import { refusalOf } from "./refusals.ts";
import { parseReply } from "./schemas.ts";
import type { EnableBankingSettings } from "./settings.ts";

export interface Call {
  /** How messages name it, such as `the balances`. The path may hold a secret. */
  subject: string;
  /** By default GET. */
  method?: HttpRequest["method"];
  path: string;
  query?: Record<string, string | undefined>;
  headers?: Record<string, string>;
  body?: Json;
}

/** Enable Banking's API, as one user reaches it. */
export class Service {
  readonly host: Host;
  readonly user: ProviderUser;
  readonly settings: EnableBankingSettings;
  readonly key: ApplicationKey;

  constructor(user: ProviderUser, host: Host) {
    this.host = host;
    this.user = user;
    this.settings = user.settings as EnableBankingSettings;
    this.key = new ApplicationKey(host, this.settings);
  }

  async ask<Schema extends v.GenericSchema>(schema: Schema, call: Call): Promise<v.InferOutput<Schema>> {
    const { body } = await this.send(call);
    return this.reading(call.subject, () => parseReply(schema, decodeText(body)));
  }

  /** Throws unless the service answers with success. */
  async send({ subject, method = "GET", path, query = {}, headers, body }: Call): Promise<HttpResponse> {
    const url = new URL(this.settings.url);
    url.pathname = url.pathname.replace(/\/+$/, "") + path;
    for (const [name, value] of Object.entries(query)) if (value !== undefined) url.searchParams.set(name, value);
    const response = await this.host.http({
      url: url.href,
      method,
      headers: {
        accept: "application/json",
        authorization: `Bearer ${await this.key.token()}`,
        ...(body ? { "content-type": "application/json" } : {}),
        ...headers,
      },
      body: body ? JSON.stringify(body) : undefined,
    });
    this.host.log.debug({ subject, status: response.status, bytes: response.body.length }, "Enable Banking replied");
    if (response.status >= 200 && response.status < 300) return response;
    throw refusalOf(response, { user: this.user.name, subject, now: this.host.now() });
  }

  /** Names the reply in an error about its content. */
  reading<Content>(subject: string, read: () => Content): Content {
    try {
      return read();
    } catch (error) {
      if (!isFormatError(error)) throw error;
      const message = `Enable Banking's reply with ${subject} of "${this.user.name}" cannot be read: ${error.reason}.`;
      throw new BankingError(error.code, message);
    }
  }
}
