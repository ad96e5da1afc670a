import { type Logger, type LogMethod, toIban } from "@banking-tool/sdk";

// Removing anything shorter would garble every message and give the secret away by doing so.
const SHORTEST = 4;
const LONGEST_IBAN = 34;

/** Knows the secrets that this process has handled, and takes them out of text. */
export class Concealer {
  #spellings: string[] = [];

  add(secret: string): void {
    if (secret.length < SHORTEST) return;
    const markup = secret.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    const inUrl = URL.canParse(secret) ? new URL(secret).password : "";
    const spellings = [secret, markup, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret), inUrl];
    const all = new Set([...this.#spellings, ...spellings.filter((spelling) => spelling.length >= SHORTEST)]);
    this.#spellings = [...all].sort((a, b) => b.length - a.length);
  }

  clean(text: string): string {
    const without = (cleaned: string, spelling: string): string =>
      cleaned.replaceAll(spelling, (found, at: number) => (isWithinIban(cleaned, at, found) ? found : "[secret]"));
    return this.#spellings.reduce(without, text);
  }

  /** A logger that cleans every text, however deep, before passing it on. */
  guard(logger: Logger): Logger {
    const cleanValue = (_key: string, value: unknown): unknown => {
      const plain = value instanceof Error ? (value.stack ?? value.message) : value;
      return typeof plain === "string" ? this.clean(plain) : plain;
    };
    const guarded =
      (level: keyof Logger): LogMethod =>
      (fields, message) =>
        logger[level](JSON.parse(JSON.stringify(fields, cleanValue)), this.clean(message));
    return { debug: guarded("debug"), info: guarded("info"), warn: guarded("warn"), error: guarded("error") };
  }
}

/** A PIN's digits stand in a valid IBAN only by chance. A gap there would spoil the IBAN and give the PIN away. */
function isWithinIban(text: string, at: number, found: string): boolean {
  if (!/^\d+$/.test(found)) return false;
  const end = at + found.length;
  const [before = ""] = /[A-Z\d]*$/.exec(text.slice(Math.max(0, at - LONGEST_IBAN), at)) ?? [];
  const [after = ""] = /^[A-Z\d]*/.exec(text.slice(end, end + LONGEST_IBAN)) ?? [];
  return toIban(before + found + after) !== undefined;
}
