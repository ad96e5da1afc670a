import type { AccountDetails } from "./accounts.ts";
import type { Notice } from "./attention.ts";
import type { Day, DayRange } from "./dates.ts";
import type { PaymentReport } from "./payments.ts";
import type { Balance, Holding, OpenOrder, Security, StandingOrder, Transaction } from "./transactions.ts";

/** What a statement claims to hold. The history needs it to tell a repeat from a second purchase. */
export interface Coverage {
  /**
   * The days that the source says it covers. Left out, they run from its first booked row to its
   * last. Empty for a reply that holds balances alone.
   */
  days?: DayRange[];
  /** True when it lists only some rows of those days, as MT942 and camt.054 do. */
  incremental?: boolean;
  /** When the bank made it, in ISO 8601, as a day or an instant. */
  asOf?: string;
  /** True when it lists all that is pending, even if that is nothing. */
  listsPending?: boolean;
}

export const PROOFS = ["balances", "totals", "none"] as const;

/** What shows that a table was read rightly: the rows lead from one stated balance to the next, or add up to a stated total. */
export type Proof = (typeof PROOFS)[number];

/** One account with what one source says about it. No row of a statement repeats another. */
export interface Statement extends AccountDetails {
  balances: Balance[];
  /** In the order of the source, oldest first. */
  transactions: Transaction[];
  standingOrders?: StandingOrder[];
  holdings?: Holding[];
  openOrders?: OpenOrder[];
  coverage?: Coverage;
  /**
   * Format and layout, such as `ofx` or `csv:ing-de`: statements of one source spell their texts
   * and ids alike. By default the importer's or provider's name.
   */
  source?: string;
  /** Given for what was read from a table or a PDF. */
  proof?: Proof;
}

export interface BankMessage {
  subject?: string;
  text: string;
  date?: Day;
}

/** The one neutral form between all sources and all outputs. */
export interface Context {
  /** Sources may give an account twice, as two downloads in one archive do; outputs get each once. */
  accounts: Statement[];
  securities: Security[];
  messages: BankMessage[];
  paymentReports: PaymentReport[];
  warnings: string[];
  /** What needs a person. It joins the list that `status` shows when the context is stored. */
  notices?: Notice[];
  /** Earlier notices whose cause is gone. Without a key, all of that code. */
  clearedNotices?: { code: string; key?: string }[];
}

export function createContext(): Context {
  return { accounts: [], securities: [], messages: [], paymentReports: [], warnings: [] };
}

/** Adds an empty statement for the account and returns it, to be filled. */
export function addStatement(context: Context, account: AccountDetails): Statement {
  const statement: Statement = { ...detailsOf(account), balances: [], transactions: [] };
  context.accounts.push(statement);
  return statement;
}

/** Adds all of `source` to `target`, sharing its objects. */
export function appendContext(target: Context, source: Context): void {
  target.accounts = target.accounts.concat(source.accounts);
  target.securities = target.securities.concat(source.securities);
  target.messages = target.messages.concat(source.messages);
  target.paymentReports = target.paymentReports.concat(source.paymentReports);
  target.warnings = target.warnings.concat(source.warnings);
  if (source.notices) target.notices = [...(target.notices ?? []), ...source.notices];
  if (source.clearedNotices) target.clearedNotices = [...(target.clearedNotices ?? []), ...source.clearedNotices];
}

const DETAILS = [
  "id",
  "user",
  "accountNumber",
  "bankCode",
  "iban",
  "bic",
  "name",
  "bankName",
  "owner",
  "type",
  "currency",
] as const satisfies readonly (keyof AccountDetails)[];

/** Just the known details of an account or statement. */
export function detailsOf(account: AccountDetails): AccountDetails {
  return Object.fromEntries(DETAILS.filter((key) => account[key]).map((key) => [key, account[key]]));
}

/** The latest balance of a type; of two on one day, the one listed later. */
export function latestBalance(balances: readonly Balance[], type: Balance["type"]): Balance | undefined {
  let latest: Balance | undefined;
  for (const balance of balances) {
    if (balance.type === type && (!latest || balance.date >= latest.date)) latest = balance;
  }
  return latest;
}
