import { createCipheriv, createDecipheriv, randomBytes, scrypt } from "node:crypto";

const SCRYPT = { N: 2 ** 15, r: 8, p: 1, maxmem: 64 * 2 ** 20 };
const TAG_BYTES = 16;

/** AES-256-GCM under a key that scrypt derives from the passphrase. */
export class Cipher {
  readonly #passphrase: string;
  // Deriving a key is slow on purpose, so the secrets of one database share a salt.
  readonly #keys = new Map<string, Promise<Buffer>>();

  constructor(passphrase: string) {
    this.#passphrase = passphrase.normalize();
  }

  /** `label` binds the text to its owner, so that it cannot be moved to another row. */
  async seal(secret: string, label: string, salt: string): Promise<string> {
    const nonce = randomBytes(12);
    const cipher = createCipheriv("aes-256-gcm", await this.#key(salt), nonce).setAAD(Buffer.from(label));
    const body = Buffer.concat([cipher.update(secret, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return ["1", salt, nonce.toString("base64"), body.toString("base64")].join(":");
  }

  /** Undefined when the passphrase is wrong or the text was changed. */
  async open(sealed: string, label: string): Promise<string | undefined> {
    const [, salt = "", nonce = "", encoded = ""] = sealed.split(":");
    const key = await this.#key(salt);
    const body = Buffer.from(encoded, "base64");
    try {
      const decipher = createDecipheriv("aes-256-gcm", key, Buffer.from(nonce, "base64"), { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(label)).setAuthTag(body.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(body.subarray(0, -TAG_BYTES)), decipher.final()]).toString("utf8");
    } catch {
      return undefined;
    }
  }

  #key(salt: string): Promise<Buffer> {
    const key =
      this.#keys.get(salt) ??
      new Promise<Buffer>((resolve, reject) => {
        scrypt(this.#passphrase, salt, 32, SCRYPT, (error, derived) => (error ? reject(error) : resolve(derived)));
      });
    this.#keys.set(salt, key);
    return key;
  }
}
