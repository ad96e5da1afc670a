/** What users report of the banks behind Enable Banking. */
export type EnableBankingQuirk =
  /** Every second page is empty. */
  | "empty-pages"
  /** The last page has a key too, which brings that page again. */
  | "repeated-last-page"
  /** The key for the second page is refused with HTTP 422. */
  | "refused-key"
  /** Each page begins with the last row of the page before. */
  | "overlapping-pages"
  /** A day's references go round by one with each request, so that they name other rows. */
  | "renumbered-references"
  /** Every reference is new with each request. */
  | "changing-references"
  /** The newest row comes twice, under two references. */
  | "doubled-row"
  /** Rows carry the balance after them. */
  | "running-balances"
  /** A debit's amount has a minus beside its indicator. */
  | "signed-amounts"
  /** Rows have no booking date, only a value date. */
  | "value-dates-only"
  /** A cancelled, a rejected, a scheduled and an `OTHR` row are listed too. */
  | "other-statuses"
  /** Pending rows come only when they are asked for. */
  | "pending-apart"
  /** Asking for pending rows is refused with HTTP 422. */
  | "refuses-pending"
  /** The status filter and the range are ignored. */
  | "ignores-filters"
  /** A range that reaches too far back is cut without a word. */
  | "silent-cut"
  /** The refusal of such a range does not name the first day. */
  | "no-first-day"
  /** Balances fail with `ASPSP_ERROR`, while transactions work. */
  | "failing-balances"
  /** Only available balances are given, with the overdraft in them. */
  | "available-only"
  /** A card's debt is positive. */
  | "positive-card-debt"
  /** Accounts have the currency `XXX`. */
  | "unknown-currency"
  /** The savings account is in dollars, under the checking account's IBAN. */
  | "shared-iban"
  /** Each consent has other primary hashes. */
  | "changing-hashes"
  /** Accounts have no numbers, and each consent has other hashes throughout. */
  | "anonymous-accounts";

export interface EnableBankingSettings {
  /** Rows on a page. */
  pageSize: number;
  /** The longest consent. */
  consentDays: number;
  /** How far back transactions reach once the first hour of a consent is over. */
  laterHistoryDays: number;
  /** Fetches of one account's transactions, or of its balances, in a day without the user present. */
  dailyLimit: number;
  requiredPsuHeaders: string[];
  /** The application's. While there is none, any address is taken. */
  redirectUrls: string[];
  active: boolean;
  /** Numbers of accounts that a consent leaves out, and of those that it lists without a `uid`. */
  unlinkedAccounts: string[];
  closedAccounts: string[];
  quirks: EnableBankingQuirk[];
}

export const DEFAULT_ENABLE_BANKING: EnableBankingSettings = {
  pageSize: 100,
  consentDays: 180,
  laterHistoryDays: 90,
  dailyLimit: Number.POSITIVE_INFINITY,
  requiredPsuHeaders: [],
  redirectUrls: [],
  active: true,
  unlinkedAccounts: [],
  closedAccounts: [],
  quirks: [],
};
