import {
  type Account,
  type AccountDetails,
  accountLabel,
  type DeliveredFile,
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
  const byPlace = claimantsByPlace(file, accounts);
  return byPlace.length > 0 || accounts.length !== 1 ? byPlace : [...accounts];
}

/** Whether statements of the file were given to an account only because there is no other. */
export function isOwnedByDefault(
  file: InboxFile,
  statements: readonly Statement[],
  accounts: readonly Account[],
): boolean {
  return statements.some(({ id }) => id !== undefined) && claimantsByPlace(file, accounts).length === 0;
}

/** The layouts of those statements that were given to an account. */
export function layoutsIn({ context, format }: DeliveredFile): string[] {
  return context.accounts.filter(({ id }) => id !== undefined).map(({ source }) => source ?? format);
}

export function requireKnownLayout(file: DeliveredFile, account: Account, accepted: readonly string[]): void {
  if (layoutsIn(file).every((layout) => accepted.includes(layout))) return;
  const others =
    accepted.length > 0 ? `the earlier files of account ${accountLabel(account)}` : "other files in the inbox";
  const reason = `the file names no account and is laid out unlike ${others}, so it may be another account's. ${WAYS}`;
  throw new FormatError("account-unknown", reason, { file: file.name });
}

function claimantsByPlace(file: InboxFile, accounts: readonly Account[]): Account[] {
  const folders = file.segments.slice(0, -1);
  const byFolder = accounts.filter((account) => folders.some((folder) => isCalled(account, folder)));
  return byFolder.length > 0 ? byFolder : accounts.filter((account) => matchesPattern(account, file));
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
