import { basename } from "node:path";
import {
  type AccountDetails,
  FormatError,
  type Host,
  isFormatError,
  messageOf,
  type ReadResult,
  type SourceFile,
} from "@banking-tool/sdk";

/** Those that were typed at a terminal, as a JSON list. The secret `password` is the one that the user has stored. */
const TYPED = "typedPasswords";

/** Reads an inbox's files with the passwords of its encrypted PDFs, which are looked up when the first one needs them. */
export class Passwords {
  readonly #host: Host;
  #known: { stored: string[]; typed: string[] } | undefined;

  constructor(host: Host) {
    this.#host = host;
  }

  async read(file: SourceFile, account?: AccountDetails): Promise<ReadResult> {
    const attempt = (passwords: string[]): Promise<ReadResult | undefined> =>
      this.#host.read(file, account, passwords).catch((error: unknown) => {
        if (isFormatError(error) && (error.code === "password-needed" || error.code === "wrong-password"))
          return undefined;
        throw error;
      });
    const open = this.#known ? undefined : await attempt([]);
    if (open) return open;
    const { stored, typed } = await this.#lookUp();
    const known = await attempt([...stored, ...typed]);
    if (known) return known;
    const password = await this.#host.prompt?.ask({ message: `Password of ${basename(file.name)}`, secret: true });
    if (password) this.#host.secrets.conceal(password);
    const result = password ? await attempt([password]) : undefined;
    if (!password || !result) {
      const reason =
        "no password of this inbox opens this PDF. Store its password as the inbox's, or fetch on a terminal, which asks for it.";
      throw new FormatError("password-needed", reason, { file: file.name });
    }
    typed.push(password);
    await this.#host.secrets.set(TYPED, JSON.stringify(typed)).catch((error: unknown) => {
      result.context.warnings.push(`The password of ${file.name} was not stored. ${messageOf(error)}`);
    });
    return result;
  }

  async #lookUp(): Promise<{ stored: string[]; typed: string[] }> {
    if (this.#known) return this.#known;
    const { secrets } = this.#host;
    const stored = await secrets.find("password");
    const typed = JSON.parse((await secrets.find(TYPED)) ?? "[]") as string[];
    for (const password of typed) secrets.conceal(password);
    this.#known = { stored: stored ? [stored] : [], typed };
    return this.#known;
  }
}
