import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { messageOf, SetupError } from "@banking-tool/sdk";
import { withRemedy } from "../attention/remedy.ts";
import type { Database } from "../store/database.ts";
import { readMeta } from "../store/meta.ts";
import { deleteSecret, saveSecret, selectSecrets } from "../store/secrets.ts";
import { type StoredUser, setMachine } from "../store/users.ts";
import { Cipher } from "./cipher.ts";
import { Keyring } from "./keyring.ts";

export const WAYS_TO_KEEP_SECRETS =
  "Set BANKING_PASSPHRASE or BANKING_PASSPHRASE_FILE to keep secrets encrypted in the database, " +
  "run a system keyring (on Linux: gnome-keyring on D-Bus), name a --password-command, or give a PIN file with -P.";

export interface VaultOptions {
  passphrase?: string;
  passphraseFile?: string;
  attended: boolean;
  machine: string;
}

/** Keeps secrets at rest: encrypted in the database when there is a passphrase, else in the keyring. */
export class Vault {
  readonly #db: Database;
  readonly #options: VaultOptions;
  readonly #keyring: Keyring;
  #cipher: Cipher | undefined;

  constructor(db: Database, options: VaultOptions) {
    this.#db = db;
    this.#options = options;
    this.#keyring = new Keyring(options.attended);
  }

  /** Undefined when none was stored. Throws when one was and cannot be had. */
  async read(user: StoredUser, name: string): Promise<string | undefined> {
    const record = (await selectSecrets(this.#db, user.id)).find((secret) => secret.name === name);
    if (!record) return undefined;
    const unavailable = (why: string): SetupError =>
      new SetupError("secret-unavailable", `The ${name} of "${user.name}" ${why}`);
    if (record.sealed === null) {
      const secret = await this.#keyring.get(labelOf(user, name)).catch((error: unknown) => {
        throw unavailable(`is in the keyring, but ${messageOf(error)}. ${WAYS_TO_KEEP_SECRETS}`);
      });
      if (secret !== undefined) return secret;
      const error = unavailable("is in a keyring that is locked or has lost it. Unlock it, or store it anew.");
      throw withRemedy(error, { action: "store-secret", user: user.name });
    }
    const cipher = this.#loadCipher();
    if (!cipher) throw unavailable("is encrypted. Set BANKING_PASSPHRASE or BANKING_PASSPHRASE_FILE.");
    const secret = await cipher.open(record.sealed, labelOf(user, name));
    if (secret !== undefined) return secret;
    throw unavailable("cannot be decrypted: the passphrase (BANKING_PASSPHRASE) is not the one it was stored under.");
  }

  async write(user: StoredUser, name: string, secret: string): Promise<void> {
    const { installation = "" } = await readMeta(this.#db);
    const sealed = (await this.#loadCipher()?.seal(secret, labelOf(user, name), installation)) ?? null;
    if (sealed === null) await this.#keyring.set(labelOf(user, name), secret).catch(refuseToStore);
    else await this.forget(user, name, { keyringOnly: true });
    await this.#db.transaction(async (tx) => {
      await saveSecret(tx, user.id, { name, sealed });
      if (sealed === null) await setMachine(tx, user.id, this.#options.machine);
    });
  }

  /** Throws advice unless `write` would work. */
  async ensureWritable(): Promise<void> {
    if (this.#loadCipher()) return;
    const probe = `probe/${randomUUID()}`;
    await this.#keyring.set(probe, "probe").catch(refuseToStore);
    await this.#keyring.delete(probe).catch(refuseToStore);
  }

  /** Removes one secret, or all of a user's. Returns the names that a keyring out of reach may still hold. */
  async forget(user: StoredUser, name?: string, { keyringOnly = false } = {}): Promise<string[]> {
    const leftBehind: string[] = [];
    for (const record of await selectSecrets(this.#db, user.id)) {
      if (name !== undefined && record.name !== name) continue;
      if (record.sealed === null) {
        await this.#keyring.delete(labelOf(user, record.name)).catch(() => leftBehind.push(record.name));
      }
      if (!keyringOnly) await this.#db.transaction((tx) => deleteSecret(tx, user.id, record.name));
    }
    return leftBehind;
  }

  #loadCipher(): Cipher | undefined {
    if (this.#cipher) return this.#cipher;
    const { passphrase, passphraseFile } = this.#options;
    const text = passphrase || (passphraseFile && readPassphrase(passphraseFile));
    this.#cipher = text ? new Cipher(text) : undefined;
    return this.#cipher;
  }
}

function labelOf(user: StoredUser, name: string): string {
  return `${user.id}/${name}`;
}

function readPassphrase(file: string): string {
  try {
    const text = readFileSync(file, "utf8").replace(/^\uFEFF|[\r\n]+$/g, "");
    if (text === "") throw new Error("it is empty");
    return text;
  } catch (error) {
    throw new SetupError("secret-unavailable", `BANKING_PASSPHRASE_FILE ${file} cannot be used: ${messageOf(error)}`);
  }
}

function refuseToStore(error: unknown): never {
  const message = `No secret can be stored here: no passphrase is set, and ${messageOf(error)}.`;
  throw new SetupError("secret-unstorable", `${message} ${WAYS_TO_KEEP_SECRETS}`);
}
