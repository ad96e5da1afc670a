import {
  type Account,
  type AccountDetails,
  accountLabel,
  FormatError,
  type Statement,
  sameAccount,
  wildcard,
} from "@banking-tool/sdk";
import type { InboxFile } from "./listing.ts";

const WAYS =
  "Put it in a subfolder named after the account's number or alias, or give the account a pattern for its files " +
  "(`banking-tool account edit --account NUMBER --files 'visa*.csv'`). `banking-tool account add` makes a new account.";

/** The accounts that claim a file by its place: its subfolder, else a pattern, else being the only one. */
export function claimants(file: InboxFile, accounts: readonly Account[]): Account[] {
  const folders = file.segments.slice(0, -1);
  const byFolder = accounts.filter((account) => folders.some((folder) => isCalled(account, folder)));
  if (byFolder.length > 0) return byFolder;
  const byPattern = accounts.filter((account) => matchesPattern(account, file));
  return byPattern.length > 0 || accounts.length !== 1 ? byPattern : [...accounts];
}

export function isIdentified(account: AccountDetails): boolean {
  return Boolean(account.accountNumber || account.iban);
}

/** Gives the statements that name no account to the file's one claimant. */
export function assignOwner(file: InboxFile, statements: readonly Statement[], candidates: readonly Account[]): void {
  const open = statements.filter((statement) => !isIdentified(statement));
  const [owner, rival] = candidates;
  // A list of accounts by name, as QIF has, is never poured into one account.
  const namesTellApart = new Set(open.map((statement) => statement.name)).size > 1;
  for (const statement of open) {
    if (statement.name && (namesTellApart || !owner)) continue;
    if (!owner) throw new FormatError("account-unknown", `the file names no account. ${WAYS}`, { file: file.path });
    if (rival) {
      const reason = `the file names no account and fits ${candidates.map(accountLabel).join(" and ")}. ${WAYS}`;
      throw new FormatError("account-ambiguous", reason, { file: file.path });
    }
    statement.id = owner.id;
  }
}

function isCalled(account: Account, name: string): boolean {
  const isAlias = account.aliases.some((alias) => alias.toLowerCase() === name.toLowerCase());
  return isAlias || sameAccount(account, { accountNumber: name });
}

function matchesPattern(account: Account, { segments }: InboxFile): boolean {
  if (!account.settings.files) return false;
  const pattern = wildcard(String(account.settings.files));
  return pattern.test(segments.join("/")) || pattern.test(segments.at(-1) ?? "");
}
