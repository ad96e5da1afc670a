import { Buffer } from "node:buffer";
import { createPrivateKey, type KeyObject, sign } from "node:crypto";
import { readFile } from "node:fs/promises";
import { type Host, messageOf, SetupError } from "@banking-tool/sdk";
import type { EnableBankingSettings } from "./settings.ts";

const SECRET = "application-key";
const TOKEN_SECONDS = 3600;
/** A token from a clock that is a little ahead would not be valid yet. */
const CLOCK_MARGIN_SECONDS = 60;

/** The application's private key: from its file or, once that is gone, from the copy among the user's secrets. */
export class ApplicationKey {
  readonly #host: Host;
  readonly #settings: EnableBankingSettings;
  #key: KeyObject | undefined;
  #lastToken = "";

  constructor(host: Host, settings: EnableBankingSettings) {
    this.#host = host;
    this.#settings = settings;
  }

  /** The JWT that a request carries. */
  async token(): Promise<string> {
    const iat = Math.floor(this.#host.now().getTime() / 1000) - CLOCK_MARGIN_SECONDS;
    const header = { typ: "JWT", alg: "RS256", kid: this.#settings.applicationId };
    const claims = { iss: "enablebanking.com", aud: "api.enablebanking.com", iat, exp: iat + TOKEN_SECONDS };
    const signed = [header, claims].map((part) => Buffer.from(JSON.stringify(part)).toString("base64url")).join(".");
    // Within one second the claims are the same, and so would the signature be.
    if (this.#lastToken.startsWith(`${signed}.`)) return this.#lastToken;
    const signature = sign("sha256", Buffer.from(signed), await this.#load()).toString("base64url");
    this.#lastToken = `${signed}.${signature}`;
    this.#host.secrets.conceal(this.#lastToken);
    return this.#lastToken;
  }

  async storeCopy(): Promise<void> {
    await this.#host.secrets.set(SECRET, String((await this.#load()).export({ type: "pkcs8", format: "pem" })));
  }

  async #load(): Promise<KeyObject> {
    this.#key ??= this.#parse(await this.#read());
    return this.#key;
  }

  async #read(): Promise<string> {
    try {
      return await readFile(this.#settings.keyFile, "utf8");
    } catch (error) {
      const stored = await this.#host.secrets.find(SECRET);
      if (stored) return stored;
      throw new SetupError("bad-key", `The application's key (--key-file) cannot be read: ${messageOf(error)}`);
    }
  }

  #parse(pem: string): KeyObject {
    const message = `${this.#settings.keyFile} holds no RSA private key without a passphrase. Give --key-file the file that was saved when the application was registered.`;
    try {
      const key = createPrivateKey(pem.trim());
      if (key.asymmetricKeyType === "rsa") return key;
    } catch (cause) {
      throw new SetupError("bad-key", message, { cause });
    }
    throw new SetupError("bad-key", message);
  }
}
