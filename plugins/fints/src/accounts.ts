import type { Element } from "@banking-tool/fints-wire";
import {
  type Account,
  type AccountType,
  accountKeys,
  type DiscoveredAccount,
  plainNumber,
  splitIban,
} from "@banking-tool/sdk";
import type { Login } from "./login.ts";
import { allowsNationalForm, bestOffer, type Offer } from "./parameters/bank.ts";
import type { AccountId, ListedAccount } from "./parameters/user.ts";

const GERMANY = 280;
/** By the tens of the type's code. */
const TYPES: readonly AccountType[] = [
  "checking",
  "savings",
  "savings",
  "investment",
  "loan",
  "creditcard",
  "investment",
];

/** The bank's accounts, with the IBANs and BICs that it gives apart. */
export function listedAccounts({ known: { user, sepaAccounts = [] } }: Login): ListedAccount[] {
  const listed = user?.accounts ?? sepaAccounts.map((account) => ({ ...account, orders: [] }));
  const distinct = new Map(
    listed.map((account) => [JSON.stringify([account.number, account.subAccount, account.iban]), account]),
  );
  return [...distinct.values()].map((account) => {
    const sepa =
      sepaAccounts.find(({ iban }) => iban === account.iban) ??
      sepaAccounts.find((other) => isSameNumber(other, account));
    return { ...account, iban: account.iban ?? sepa?.iban, bic: sepa?.bic };
  });
}

function isSameNumber(left: AccountId, right: AccountId): boolean {
  return (
    plainNumber(left.number ?? "") === plainNumber(right.number ?? "") &&
    (left.subAccount ?? "") === (right.subAccount ?? "")
  );
}

/**
 * Sub-accounts may share a number and even an IBAN, and would then be taken for one. The main one
 * keeps both; each other goes by `number-subAccount`.
 */
export function discoveredAccounts(login: Login): DiscoveredAccount[] {
  const listed = listedAccounts(login);
  // An account that is here under its plain number stays the main one, whatever the bank adds later.
  const here = login.user.accounts.flatMap((account) =>
    account.accountNumber?.includes("-") ? [] : (findListed(listed, account) ?? []),
  );
  const byRank = [...here, ...listed.toSorted((a, b) => (a.subAccount ?? "").localeCompare(b.subAccount ?? ""))];
  return listed.map((account) => {
    const { number, subAccount, bankCode, bic, currency, owner, product } = account;
    const iban = byRank.find((other) => other.iban === account.iban) === account ? account.iban : undefined;
    const sharesNumber = listed.some((other) => other !== account && other.number === number && other.iban);
    const ownsNumber = iban || (!sharesNumber && byRank.find((other) => other.number === number) === account);
    return {
      accountNumber: ownsNumber || !subAccount ? number : `${number}-${subAccount}`,
      bankCode: bankCode ?? login.settings.bankCode,
      iban,
      bic,
      name: product,
      bankName: login.known.bank?.name,
      owner,
      type: typeOf(account),
      currency,
      settings: subAccount ? { subAccount } : undefined,
    };
  });
}

function typeOf({ typeCode, orders }: ListedAccount): AccountType | undefined {
  if (typeCode !== undefined) return TYPES[Math.floor(typeCode / 10)];
  if (orders.includes("HKKAZ") || orders.includes("HKCAZ")) return undefined;
  return orders.includes("HKWPD") ? "investment" : orders.includes("DKKKU") ? "creditcard" : undefined;
}

/** What the user's account says of itself. */
function ownId(account: Account): AccountId {
  const subAccount = account.settings.subAccount?.toString();
  const { iban } = accountKeys(account);
  const parts = iban ? splitIban(iban) : undefined;
  const given = account.accountNumber === iban ? parts?.accountNumber : (account.accountNumber ?? parts?.accountNumber);
  const number = subAccount && given?.endsWith(`-${subAccount}`) ? given.slice(0, -subAccount.length - 1) : given;
  return {
    number,
    subAccount,
    bankCode: parts?.bankCode ?? account.bankCode,
    iban: account.iban ?? iban,
    bic: account.bic,
  };
}

function findListed(listed: readonly ListedAccount[], account: Account): ListedAccount | undefined {
  const own = ownId(account);
  const byIban = listed.filter(({ iban }) => iban && iban.toUpperCase() === own.iban?.toUpperCase());
  const candidates =
    byIban.length > 0 ? byIban : listed.filter(({ number }) => isSameNumber({ number }, { number: own.number }));
  const exact = candidates.filter((candidate) => (candidate.subAccount ?? "") === (own.subAccount ?? ""));
  if (exact.length > 1) return exact.find((candidate) => isSameNumber(candidate, own));
  return exact[0] ?? (candidates.length === 1 && !own.subAccount ? candidates[0] : undefined);
}

/** A user's account as its bank knows it. */
export class BankAccount {
  readonly id: AccountId;
  readonly listed: ListedAccount | undefined;
  readonly #login: Login;

  constructor(login: Login, account: Account) {
    const own = ownId(account);
    this.#login = login;
    this.listed = findListed(listedAccounts(login), account);
    const named = this.listed?.number ? this.listed : own;
    this.id = {
      number: named.number,
      subAccount: named.subAccount,
      bankCode: named.bankCode ?? login.settings.bankCode,
      iban: this.listed?.iban ?? own.iban,
      bic: this.listed?.bic ?? own.bic,
    };
  }

  /** The bank's offer of an order, unless it rules the order out for this account. */
  offer(order: string, versions: readonly number[]): Offer | undefined {
    const { bank, user } = this.#login.known;
    const orders = this.listed?.orders ?? [];
    const isBarred = user?.isComplete && orders.length > 0 && !orders.includes(order);
    return isBarred ? undefined : bestOffer(bank, order, versions);
  }

  national(): Element {
    const { number, subAccount, bankCode } = this.id;
    return [number, subAccount, GERMANY, bankCode];
  }

  international(): Element {
    const { number, subAccount, bankCode, iban, bic } = this.id;
    const isShared = listedAccounts(this.#login).filter((other) => other.iban === iban).length > 1;
    if (iban && (!number || !(isShared || allowsNationalForm(this.#login.known.bank)))) return [iban, bic];
    return [iban, iban && bic, number, subAccount, GERMANY, bankCode];
  }

  /** For HKSAL and HKKAZ, which changed their form in version 7. */
  inForm({ version }: Offer): Element {
    return version >= 7 ? this.international() : this.national();
  }
}
