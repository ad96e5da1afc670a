import { dirname, extname, join } from "node:path";
import { type AccountDetails, type Day, quote, UsageError } from "@banking-tool/sdk";

const PLACEHOLDER = /\{(\w+)\}/g;

const FIELDS = new Map<string, (account: AccountDetails, day: Day) => string | undefined>([
  ["user", (account) => account.user],
  ["bank", (account) => account.bankCode ?? account.bankName],
  ["account", (account) => account.accountNumber ?? account.iban ?? account.name],
  ["year", (_, day) => day.slice(0, 4)],
]);

/** The file for an account's entries of a day. What a bank wrote can be part of a name, but never a folder or a way up. */
export function fillPath(pattern: string, account: AccountDetails, day: Day): string {
  return pattern.replace(PLACEHOLDER, (placeholder, name: string) => {
    const field = FIELDS.get(name);
    if (!field)
      throw new UsageError(
        "bad-path-pattern",
        `${quote(placeholder)} is not one of {user}, {bank}, {account} and {year}.`,
      );
    const words = field(account, day)
      ?.normalize("NFKD")
      .match(/[A-Za-z\d_]+/g);
    return words?.join("-").slice(0, 60) ?? "unknown";
  });
}

export function isPattern(path: string): boolean {
  return path.search(PLACEHOLDER) !== -1;
}

/** The file that stands for a whole journal: the path itself, or `main` at the top of a pattern's tree. */
export function mainFile(pattern: string): string {
  const at = pattern.search(PLACEHOLDER);
  if (at === -1) return pattern;
  // Refuses an unknown placeholder before any folder is made for it.
  const extension = extname(fillPath(pattern, {}, "2000-01-01" as Day));
  return join(dirname(`${pattern.slice(0, at)}x`), `main${extname(pattern).includes("{") ? "" : extension}`);
}
