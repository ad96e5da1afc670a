import { createHash } from "node:crypto";
import {
  type Account,
  type AccountType,
  accountLabel,
  type DiscoveredAccount,
  type Discovery,
  type Host,
  isBankingError,
  oneLine,
  plainNumber,
} from "@banking-tool/sdk";
import { ibanOf, matchAccounts, mayBeSame, numberOf } from "./account-matching.ts";
import type { Consent } from "./consent.ts";
import { currencyOf } from "./currency.ts";
import type { WireAccount } from "./schemas.ts";
import type { Service } from "./service.ts";

const TYPES = new Map<string | undefined, AccountType>([
  ["CACC", "checking"],
  ["SVGS", "savings"],
  ["CARD", "creditcard"],
  ["LOAN", "loan"],
]);

const NEW_ACCOUNT = "new";
const NONE_LINKED =
  "The consent holds no account. With free use, Enable Banking leaves out every account that is not linked to the " +
  "application: link them at https://enablebanking.com/cp/applications, then consent again.";

/** The consent's accounts, each with the id of the known account that it is. */
export async function describeAccounts({ host, user }: Service, consent: Consent): Promise<Discovery> {
  const matches = matchAccounts(consent.accounts, user.accounts);
  const taken = new Set(user.accounts.flatMap(({ iban, accountNumber }) => [iban, accountNumber]).map(keyOf));
  const accounts: DiscoveredAccount[] = [];
  const warnings: string[] = [];
  const needPerson = consent.accounts.length === 0 ? [NONE_LINKED] : [];
  for (const listed of mainAccountsFirst(consent.accounts)) {
    if (!listed.uid) {
      const message = `The account ${labelOf(listed)} is closed or blocked at the bank, and is not fetched.`;
      (matches.has(listed) ? needPerson : warnings).push(message);
      continue;
    }
    const unmatched = user.accounts.filter((known) => ![...matches.values()].includes(known));
    const candidates = unmatched.filter((known) => mayBeSame(listed, known) && mayShareType(listed, known));
    const known = matches.get(listed) ?? (await askWhich(host, listed, candidates));
    if (known === undefined) {
      needPerson.push(unclear(listed, candidates));
      continue;
    }
    if (known !== NEW_ACCOUNT) matches.set(listed, known);
    const identity = known === NEW_ACCOUNT ? freeIdentifiers(listed, taken) : { id: known.id };
    accounts.push({ ...identity, ...detailsOf(listed), bankName: oneLine(consent.bankName) });
  }
  const notices = needPerson.map((message) => ({ message }));
  await host.attention.replace("account-not-fetched", notices);
  return { accounts, warnings: [...needPerson, ...warnings], consentExpiresAt: new Date(consent.validUntil) };
}

/** Undefined when nobody answers. */
async function askWhich(
  host: Host,
  listed: WireAccount,
  candidates: readonly Account[],
): Promise<Account | typeof NEW_ACCOUNT | undefined> {
  if (candidates.length === 0) return NEW_ACCOUNT;
  if (!host.canAsk("choice")) return undefined;
  const choices = [
    ...candidates.map((known) => ({ value: known.id, label: `It is the known account ${accountLabel(known)}` })),
    { value: NEW_ACCOUNT, label: "It is a new account" },
  ];
  try {
    const answer = await host.challenge({ kind: "choice", message: `Which account is ${labelOf(listed)}?`, choices });
    return answer === NEW_ACCOUNT ? answer : candidates.find(({ id }) => id === answer);
  } catch (error) {
    if (isBankingError(error) && error.kind === "person") return undefined;
    throw error;
  }
}

function unclear(listed: WireAccount, candidates: readonly Account[]): string {
  const doubt = `The bank's account ${labelOf(listed)} may be the known account ${candidates.map(accountLabel).join(" or ")}`;
  const advice = `Refresh the user on a terminal to say which, or give the known one --identification-hash ${oneLine(listed.identification_hash)}`;
  return `${doubt}, so it is not fetched yet. ${advice}`;
}

function mayShareType(listed: WireAccount, known: Account): boolean {
  const type = TYPES.get(listed.cash_account_type);
  return !type || !known.type || (type === "creditcard") === (known.type === "creditcard");
}

/** Of those that share an IBAN, the first keeps it: no card, and in euros. */
function mainAccountsFirst(listed: readonly WireAccount[]): WireAccount[] {
  const rank = ({ cash_account_type, currency }: WireAccount): number =>
    (cash_account_type === "CARD" ? 2 : 0) + (currency === "EUR" ? 0 : 1);
  return listed.toSorted((left, right) => rank(left) - rank(right));
}

/** A bank may give several currencies, or a card, one IBAN. They must not become one account. */
function freeIdentifiers(listed: WireAccount, taken: Set<string>): Pick<DiscoveredAccount, "iban" | "accountNumber"> {
  const iban = ibanOf(listed);
  const digest = createHash("sha256").update(listed.identification_hash).digest("hex").slice(0, 8).toUpperCase();
  const given = iban ?? oneLine(numberOf(listed) ?? `EB-${digest}`);
  const withCurrency = `${given}+${currencyOf(listed.currency) ?? "OTHER"}`;
  let number = taken.has(keyOf(given)) ? withCurrency : given;
  for (let count = 2; taken.has(keyOf(number)); count++) number = `${withCurrency}+${count}`;
  taken.add(keyOf(number));
  return number === iban ? { iban } : { accountNumber: number };
}

function keyOf(identifier: string | undefined): string {
  return plainNumber(identifier ?? "");
}

function detailsOf(listed: WireAccount): DiscoveredAccount {
  const name = listed.details ?? listed.product;
  return {
    name: name && oneLine(name),
    owner: listed.name && oneLine(listed.name),
    bic: listed.account_servicer?.bic_fi,
    type: TYPES.get(listed.cash_account_type),
    currency: currencyOf(listed.currency),
    settings: {
      identificationHash: listed.identification_hash,
      otherHashes: [...new Set([listed.identification_hash, ...(listed.identification_hashes ?? [])])].join(" "),
    },
  };
}

function labelOf(listed: WireAccount): string {
  const words = [listed.details ?? listed.product, ibanOf(listed) ?? numberOf(listed), currencyOf(listed.currency)];
  return `"${oneLine(words.filter(Boolean).join(", "))}"`;
}
