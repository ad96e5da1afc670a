import { randomUUID } from "node:crypto";
import { leaf, writeOfxDateTime } from "@banking-tool/ofx-wire";
import { type BankingError, isBankingError, type Prompt } from "@banking-tool/sdk";
import { answerChallenges } from "./challenges.ts";
import type { Login } from "./login.ts";
import { type Message, message } from "./messages.ts";
import { type Reply, type RequestPurpose, readReply } from "./reply.ts";
import { SignOn } from "./sign-on.ts";
import { refusal, type Status } from "./status.ts";
import { type Post, type RawReply, Transport } from "./transport.ts";

const CHALLENGE_REQUIRED = 3000;
const AUTH_TOKEN_REQUIRED = 15512;

/** What makes a file the same file when it is sent again. */
export interface FileStamp {
  fileUid: string | undefined;
  time: Date;
}

const endsSession = ({ kind }: BankingError): boolean => kind === "halt" || kind === "person";

/** One run's conversation with the bank. Once the login is refused, it sends nothing more. */
export class Session {
  readonly login: Login;
  /** The refusal that ended it. */
  halt: BankingError | undefined;
  readonly #transport: Transport;
  readonly #signOn: SignOn;
  readonly #signedOnAt = new Set<string>();

  constructor(login: Login) {
    this.login = login;
    this.#transport = new Transport(login);
    this.#signOn = new SignOn(login);
  }

  /** Whether the bank has let us in, at this address or at any. */
  isSignedOn(url?: string): boolean {
    return url ? this.#signedOnAt.has(url) : this.#signedOnAt.size > 0;
  }

  /** Asks without the user's credentials, so that a refusal says nothing about the login. */
  async askAnonymously(url: string, messages: readonly Message[]): Promise<Reply> {
    const raw = await this.#postRepeatable(url, [this.#signOn.anonymous(this.login.host.now()), ...messages]);
    return readReply(raw, this.login.label, "query");
  }

  /** Like `converse`, but throws unless it is let in. */
  async ask(url: string, messages: readonly Message[]): Promise<Reply> {
    const reply = await this.converse(url, messages);
    if (reply.signOn.action !== "proceed") throw this.refusal(reply.signOn, this.login.label);
    return reply;
  }

  /** Sends messages that are harmless to repeat, and meets the bank's challenges. */
  async converse(url: string, messages: readonly Message[]): Promise<Reply> {
    let reply = await this.#askOnce(url, messages);
    const met = new Set<number>();
    while (!met.has(reply.signOn.code) && (await this.#meetDemand(url, reply.signOn))) {
      met.add(reply.signOn.code);
      reply = await this.#askOnce(url, messages);
    }
    return reply;
  }

  /** Sends a file, such as a payment, exactly once, whatever comes back. The reply's sign-on may be a refusal. */
  async sendOnce(post: Omit<Post, "fileUid">, stamp: FileStamp): Promise<Reply> {
    const messages = await this.#signed(post.messages, stamp.time);
    return this.#read(post.url, await this.#transport.post({ ...post, messages, fileUid: stamp.fileUid }), "order");
  }

  /** The error for a status. If it refuses the login, the session ends. */
  refusal(status: Status, subject: string): BankingError {
    const error = refusal(status, subject);
    if (endsSession(error)) this.halt ??= error;
    return error;
  }

  async #askOnce(url: string, messages: readonly Message[]): Promise<Reply> {
    return this.#read(
      url,
      await this.#postRepeatable(url, await this.#signed(messages, this.login.host.now())),
      "query",
    );
  }

  async #signed(messages: readonly Message[], time: Date): Promise<Message[]> {
    if (this.halt) throw this.halt;
    return [await this.#signOn.personal(time), ...messages];
  }

  async #postRepeatable(url: string, messages: readonly Message[]): Promise<RawReply> {
    const raw = await this.#transport.post({ url, messages, fileUid: this.#queryFileUid() });
    if (!raw.wantsCookie) return raw;
    await this.login.remember({ needsGreeting: true });
    return this.#transport.post({ url, messages, fileUid: this.#queryFileUid() });
  }

  /** A bank with file recovery may keep only its latest reply, and that must be the one to a payment. */
  #queryFileUid(): string | undefined {
    const { settings, facts } = this.login;
    return settings.fileUid && !facts.recoverableFile ? randomUUID() : undefined;
  }

  async #read(url: string, raw: RawReply, asked: RequestPurpose): Promise<Reply> {
    let reply: Reply;
    try {
      reply = readReply(raw, this.login.label, asked);
    } catch (error) {
      if (isBankingError(error) && endsSession(error)) this.halt ??= error;
      throw error;
    }
    if (reply.signOn.action === "halt") this.refusal(reply.signOn, this.login.label);
    if (reply.signOn.action === "authenticate") await this.login.remember({ needsGreeting: true });
    if (reply.signOn.action === "proceed") {
      this.#signedOnAt.add(url);
      await this.#signOn.accepted(reply.root.find("SONRS"));
    }
    return reply;
  }

  /** Gets what the bank wants beside the password. False if it wants nothing, or nobody can give it. */
  async #meetDemand(url: string, status: Status): Promise<boolean> {
    const { prompt, secrets } = this.login.host;
    if (status.code === CHALLENGE_REQUIRED && prompt) return this.#meetChallenge(url, prompt);
    if (status.code !== AUTH_TOKEN_REQUIRED || this.#signOn.authToken) return false;
    if (this.isSignedOn()) await this.login.remember({ repeatsAuthToken: true });
    this.#signOn.authToken = prompt ? await this.#signOn.askForAuthToken() : await secrets.find("authToken");
    return this.#signOn.authToken !== undefined;
  }

  async #meetChallenge(url: string, prompt: Prompt): Promise<boolean> {
    const { host, settings } = this.login;
    this.#signOn.dropAccessKey();
    const time = writeOfxDateTime(host.now(), { milliseconds: settings.milliseconds });
    const reply = await this.#askOnce(url, [message("SIGNON", "MFACHALLENGE", [leaf("DTCLIENT", time)])]);
    if (this.halt) throw this.halt;
    this.#signOn.answers = await answerChallenges(this.login, prompt, reply.root.findAll("MFACHALLENGE"));
    return this.#signOn.answers.length > 0;
  }
}
