import type { AccountDetails, Balance, Entry, Transaction } from "@banking-tool/sdk";
import { formatAmount } from "@banking-tool/sdk";

/** A value whose amounts are spelled for their currency, and so are plain text. */
type Spelled<Value> = Omit<Value, "amount"> & { amount: string };

interface AccountReference {
  accountId?: string;
  accountNumber?: string;
  accountIban?: string;
}

export type BalanceJson = AccountReference & Spelled<Balance>;

export interface TransactionJson
  extends AccountReference,
    Spelled<Omit<Transaction, "id" | "items" | "foreign" | "runningBalance">> {
  id: string | null;
  items?: Spelled<Entry>[];
  foreign?: { amount: string; currency: string };
  runningBalance?: string;
}

export function balanceJson(balance: Balance, account: AccountDetails): BalanceJson {
  const currency = balance.currency ?? account.currency;
  return {
    accountId: account.id,
    accountNumber: account.accountNumber,
    accountIban: account.iban,
    ...spelled(balance, currency),
    currency,
  };
}

export function transactionJson(row: Transaction, account: AccountDetails): TransactionJson {
  const currency = row.currency ?? account.currency;
  const json: TransactionJson = {
    id: null,
    accountId: account.id,
    accountNumber: account.accountNumber,
    accountIban: account.iban,
    ...row,
    amount: formatAmount(row.amount, currency),
    currency,
  };
  // Every row starts with its id, known or not.
  json.id ??= null;
  if (row.runningBalance) json.runningBalance = formatAmount(row.runningBalance, currency);
  if (row.foreign) json.foreign = spelled(row.foreign, row.foreign.currency);
  if (row.items) json.items = row.items.map((item) => spelled(item, currency));
  return json;
}

export function spelled<Value extends Pick<Entry, "amount">>(value: Value, currency?: string): Spelled<Value> {
  return { ...value, amount: formatAmount(value.amount, currency) };
}

// JSON allows these as they are, but a terminal obeys them.
const STEERING = /[\u007F-\u009F\u2028-\u202E\u2066-\u2069]/g;

/** The same JSON text, safe to show on a terminal. */
export function terminalSafeJson(json: string): string {
  // Telling that it is all ASCII takes a fifth of the time of the search.
  if (Buffer.byteLength(json) === json.length && !json.includes("\u007F")) return json;
  return json.replace(STEERING, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
