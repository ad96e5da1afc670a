import { type AccountDetails, accountKeys, plainNumber, wildcard } from "@banking-tool/sdk";

/** Picks accounts. Every field but `id` takes the wildcards `*` and `?`; an absent one matches all. */
export interface AccountSelector {
  id?: string;
  /** Also matches an alias or the IBAN. */
  accountNumber?: string;
  bankCode?: string;
  bankName?: string;
  name?: string;
  iban?: string;
  user?: string;
  type?: string;
}

type Selectable = AccountDetails & { aliases?: readonly string[]; knownAs?: readonly AccountDetails[] };

export function matchesSelector(account: Selectable, selector: AccountSelector): boolean {
  const identities = [account, ...(account.knownAs ?? [])];
  const keys = identities.map(accountKeys);
  const ibans = keys.map((key) => key.iban);
  const numbers = [...identities.map((identity) => identity.accountNumber), ...keys.map((key) => key.number), ...ibans];
  const banks = [...identities.map((identity) => identity.bankCode), ...keys.map((key) => key.bank)];
  return (
    (selector.id === undefined || selector.id === account.id) &&
    (matchesNumber(selector.accountNumber, numbers) || matchesAlias(selector.accountNumber, account.aliases ?? [])) &&
    matchesNumber(selector.bankCode, banks) &&
    matchesNumber(selector.iban, ibans) &&
    matchesText(selector.bankName, account.bankName) &&
    matchesText(selector.name, account.name) &&
    matchesText(selector.user, account.user) &&
    matchesText(selector.type, account.type)
  );
}

/** The selector in a user's words, or an empty string when it matches all. */
export function describeSelector(selector: AccountSelector): string {
  return Object.entries(selector)
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => `${field.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`)} "${value}"`)
    .join(" and ");
}

function matchesText(pattern: string | undefined, value: string | undefined): boolean {
  return pattern === undefined || wildcard(pattern).test(value ?? "");
}

function matchesAlias(pattern: string | undefined, aliases: readonly string[]): boolean {
  return aliases.some((alias) => matchesText(pattern, alias));
}

function matchesNumber(pattern: string | undefined, values: readonly (string | undefined)[]): boolean {
  if (pattern === undefined || pattern === "*") return true;
  // Leading zeros are dropped from a whole number only: `00*` must not turn into `*`.
  const plain = /[*?]/.test(pattern) ? pattern.replaceAll(" ", "") : plainNumber(pattern);
  return values.some((value) => value && (matchesText(pattern, value) || matchesText(plain, value)));
}
