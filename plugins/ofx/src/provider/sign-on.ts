import { createHash } from "node:crypto";
import { homedir, hostname } from "node:os";
import { aggregate, leaf, type OfxElement, type OfxNode, writeOfxDateTime } from "@banking-tool/ofx-wire";
import { messageOf, oneLine, quote, SetupError } from "@banking-tool/sdk";
import type { Answer } from "./challenges.ts";
import type { Login } from "./login.ts";
import type { Message } from "./messages.ts";
import { unlessNone } from "./settings.ts";

const ANONYMOUS = "anonymous".padEnd(32, "0");
/** CLIENTUID, extra credentials and challenges came with this version. */
const FIRST_MFA_VERSION = 103;
/** These have higher numbers, but were written before it. */
const VERSIONS_WITHOUT_CLIENT_UID = [151, 160, 200, 201, 202, 210];

interface Credentials {
  password: string;
  extras: (string | undefined)[];
}

/** Builds SONRQ, and keeps what the bank wants to see again in the next one. */
export class SignOn {
  answers: Answer[] = [];
  authToken: string | undefined;
  readonly #login: Login;
  /** New secrets, to be stored once the bank has let us in. */
  readonly #unstored: [name: string, value: string][] = [];
  #accessKey: string | undefined;
  #sessionCookie: string | undefined;
  #secrets: Credentials | undefined;

  constructor(login: Login) {
    this.#login = login;
  }

  anonymous(time: Date): Message {
    return this.#request(time, [leaf("USERID", ANONYMOUS), leaf("USERPASS", ANONYMOUS)], []);
  }

  async personal(time: Date): Promise<Message> {
    const { settings, version } = this.#login;
    this.#secrets ??= await this.#gatherSecrets();
    const { password, extras } = this.#secrets;
    const identity =
      settings.signOn === "token"
        ? [leaf("ACCESSTOKEN", password)]
        : [leaf("USERID", settings.login), leaf("USERPASS", password)];
    if (version < FIRST_MFA_VERSION) return this.#request(time, identity, []);
    return this.#request(time, identity, [
      leaf("CLIENTUID", await this.#clientUid()),
      ...extras.map((value, index) => leaf(`USERCRED${index + 1}`, value)),
      leaf("AUTHTOKEN", this.authToken),
      leaf("ACCESSKEY", this.#accessKey),
      ...this.answers.map(({ phraseId, text }) =>
        aggregate(settings.mfaAnswerTag, [leaf("MFAPHRASEID", phraseId), leaf("MFAPHRASEA", text)]),
      ),
    ]);
  }

  /** Takes note of a SONRS that let us in. */
  async accepted(response: OfxElement | undefined): Promise<void> {
    if (!this.#login.facts.repeatsAuthToken) this.authToken = undefined;
    this.#sessionCookie = response?.text("SESSCOOKIE") ?? this.#sessionCookie;
    const accessKey = response?.text("ACCESSKEY");
    if (accessKey) this.answers = [];
    if (accessKey && accessKey !== this.#accessKey) this.#unstored.push(["accessKey", accessKey]);
    this.#accessKey = accessKey ?? this.#accessKey;
    for (const [name, value] of this.#unstored.splice(0)) await this.#store(name, value);
    await this.#login.remember({ signedOn: true });
  }

  /** Forgets a key that no longer spares us the bank's questions. */
  dropAccessKey(): void {
    this.#accessKey = undefined;
  }

  askForAuthToken(): Promise<string> {
    const { host, profile } = this.#login;
    return host.secrets.get("authToken", oneLine(profile?.authTokenLabel ?? "Authentication token from the bank"));
  }

  #request(time: Date, identity: OfxNode[], proofs: OfxNode[]): Message {
    const { settings } = this.#login;
    const node = aggregate("SONRQ", [
      leaf("DTCLIENT", writeOfxDateTime(time, { milliseconds: settings.milliseconds })),
      ...identity,
      leaf("LANGUAGE", "ENG"),
      aggregate("FI", [leaf("ORG", settings.org), leaf("FID", settings.fid)]),
      leaf("SESSCOOKIE", this.#sessionCookie),
      leaf("APPID", settings.appId),
      leaf("APPVER", settings.appVersion),
      ...proofs,
    ]);
    return { set: "SIGNON", node };
  }

  async #gatherSecrets(): Promise<Credentials> {
    const { host, profile, facts, version } = this.#login;
    const password = await host.secrets.get("password");
    if (version < FIRST_MFA_VERSION) return { password, extras: [] };
    const extras = [await this.#extraCredential(0), await this.#extraCredential(1)];
    if (profile?.authTokenFirst && !facts.signedOn) this.authToken = await this.askForAuthToken();
    this.#accessKey = await host.secrets.find("accessKey");
    return { password, extras };
  }

  /** Sent if the user has given it, and asked for if the profile has a label for it. */
  async #extraCredential(index: number): Promise<string | undefined> {
    const { host, profile } = this.#login;
    const name = `userCred${index + 1}`;
    const label = profile?.credentialLabels[index];
    const stored = await host.secrets.find(name);
    if (stored !== undefined || !label) return stored;
    if (!host.prompt) {
      const advice = `Give it with --user-cred${index + 1}-stdin, or run the command on a terminal.`;
      const message = `The bank wants a further credential for ${this.#login.label}: ${quote(label)}. ${advice}`;
      throw new SetupError("secret-unavailable", message);
    }
    const value = await host.secrets.get(name, oneLine(label));
    this.#unstored.push([name, value]);
    return value;
  }

  /** Failing to keep a secret is no reason to lose the reply that came with it. */
  async #store(name: string, value: string): Promise<void> {
    const { host, label } = this.#login;
    await host.secrets.set(name, value).catch((error) => {
      host.log.warn({}, `The ${name} of ${label} was not stored, so the bank will ask again: ${messageOf(error)}`);
    });
  }

  /**
   * Made from this machine and login, not at random: a bank that wants the client approved fails
   * `user add`, which stores nothing, and the next attempt must show the id that was approved.
   */
  async #clientUid(): Promise<string | undefined> {
    const { settings, facts, profile, version } = this.#login;
    if (settings.clientUid) return unlessNone(settings.clientUid);
    const isKnownToBank = facts.signedOn && facts.clientUid;
    const isWanted = isKnownToBank || profile?.requiresClientUid;
    if (VERSIONS_WITHOUT_CLIENT_UID.includes(version) && !isWanted) return undefined;
    const seed = JSON.stringify([hostname(), homedir(), settings.url, settings.login]);
    const hex = createHash("sha256").update(seed).digest("hex").toUpperCase();
    const clientUid = facts.clientUid ?? hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
    await this.#login.remember({ clientUid });
    return clientUid;
  }
}
