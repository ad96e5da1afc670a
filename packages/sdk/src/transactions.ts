import type { Day } from "./dates.ts";
import type { Amount } from "./money.ts";

/** The other side's bank details. Its name is the transaction's `payee`. */
export interface Counterparty {
  iban?: string;
  bic?: string;
  bankCode?: string;
  accountNumber?: string;
  /** Lines, joined by line feeds. */
  address?: string;
}

/** What a statement line and each of its parts have in common. */
export interface Entry {
  amount: Amount;
  /** The other party, whichever way the money went. */
  payee?: string;
  /** Lines, joined by line feeds. */
  purpose?: string;
  category?: string;
  counterparty?: Counterparty;
  endToEndId?: string;
  mandateId?: string;
  creditorId?: string;
  /** Present when the entry brings back an earlier payment: the bank's code or words. */
  returnReason?: string;
}

export type TradeAction = "buy" | "sell" | "income" | "reinvest" | "transfer" | "split" | "expense" | "other";

/** The securities side of a transaction. The transaction's `amount` is its cash side. */
export interface Trade {
  action: TradeAction;
  /** Matches a `Security.id` where the source lists its securities. */
  securityId?: string;
  ticker?: string;
  name?: string;
  /** Negative when units leave the account. */
  units?: Amount;
  unitPrice?: Amount;
  /** Commission, fees and taxes on the trade itself together, positive. */
  fees?: Amount;
  /** Tax that the broker kept back from the proceeds or the income, positive. */
  withholding?: Amount;
  /** The part of the cash that is a bond's interest since its last coupon: negative in a purchase. */
  accruedInterest?: Amount;
  /** For a split: the units, positive, that were paid out in cash. They are no part of the new holding. */
  fraction?: Amount;
  /** For income and reinvestments: `dividend`, `interest`, `capital-gain` or the source's word. */
  incomeType?: string;
}

export const OWN_MONEY_KINDS = ["conversion", "funding", "pot"] as const;

/**
 * The source's word that a row moves the user's own money, and so is neither income nor spending.
 * `conversion`: one side of an exchange of currencies, with the other side in `foreign` where that is known.
 * `funding`: to or from another of the user's accounts, such as a wallet's top-up or withdrawal.
 * `pot`: to or from a savings pot that has no statement of its own.
 */
export type OwnMoney = (typeof OWN_MONEY_KINDS)[number];

/** One line of a statement. */
export interface Transaction extends Entry {
  /** Our id. Set by the history; sources leave it out. */
  id?: string;
  /** The bank's id: FITID, AcctSvcrRef or the like. Never a placeholder such as NONREF. */
  externalId?: string;
  status: "booked" | "pending";
  /** The booking date, else the value date. */
  date: Day;
  valueDate?: Day;
  /** The currency of `amount`, where the source names one. */
  currency?: string;
  /** The bank's word for the kind of booking, such as `POS` or `KARTENZAHLUNG`. */
  type?: string;
  checkNumber?: string;
  customerReference?: string;
  /** A reference of the bank's that does not identify the row. */
  bankReference?: string;
  /** The id of the payment batch or file that this row books. */
  batchId?: string;
  reversal?: boolean;
  /** What was paid or received in another currency, signed like `amount`. */
  foreign?: { amount: Amount; currency: string };
  trade?: Trade;
  ownMoney?: OwnMoney;
  /** The part of `amount` that is a fee, positive. A trade's is in `trade`. */
  fee?: Amount;
  /** Batch details or splits. They are never counted beside the row. */
  items?: Entry[];
  /** The bank's explicit correction of an earlier row. With `delete`, this row is no money of its own. */
  corrects?: { externalId: string; action: "replace" | "delete" };
  /** The account's balance after this row, where the source gives one. */
  runningBalance?: Amount;
  /** What the source says beyond these fields, under AqBanking's names, such as `primanota`, or a table's column titles. */
  sourceFields?: Record<string, string>;
  /** The user's own additions, from rules and edits. */
  note?: string;
  tags?: string[];
  links?: string[];
  flag?: string;
  /** Set by the history: the user's edit, not yet laid over the bank's text. */
  edit?: Edit;
  /** Set by the history: ids that were merged into this one. */
  formerIds?: string[];
  /** Set by the history: entered by the user, and not yet seen at the bank. */
  manual?: boolean;
}

/** The user's own changes to a row. They win over the bank's text and the rules; null clears a field. */
export interface Edit {
  payee?: string | null;
  category?: string | null;
  note?: string | null;
  tags?: string[];
  flag?: string | null;
  /** Parts that add up to the row's amount. */
  splits?: { amount: Amount; category: string }[];
  /** Whether it is money between the user's own accounts; null leaves that to the evidence again. */
  transfer?: boolean | null;
  /** The category is a learned guess that the user has not looked at. */
  guessed?: boolean;
}

/** `booked` and `available` hold at the end of their day; `opening` at its start. */
export interface Balance {
  type: "opening" | "booked" | "available" | "interim" | "forward" | "limit" | "other";
  amount: Amount;
  currency?: string;
  date: Day;
  /** `hh:mm` as the bank wrote it. */
  time?: string;
}

export const FREQUENCIES = [
  "weekly",
  "biweekly",
  "twicemonthly",
  "fourweeks",
  "monthly",
  "bimonthly",
  "quarterly",
  "semiannually",
  "annually",
] as const;

export type Frequency = (typeof FREQUENCIES)[number];

export interface StandingOrder extends Entry {
  externalId?: string;
  currency?: string;
  frequency?: Frequency;
  firstDate?: Day;
  nextDate?: Day;
  lastDate?: Day;
  /** How many payments in all; absent when it has no end. */
  count?: number;
}

export interface Security {
  /** CUSIP, ISIN or the source's own id. */
  id: string;
  idType?: string;
  name?: string;
  ticker?: string;
  unitPrice?: Amount;
  currency?: string;
  priceDate?: Day;
}

export interface Holding {
  securityId?: string;
  ticker?: string;
  name?: string;
  units: Amount;
  unitPrice?: Amount;
  marketValue?: Amount;
  currency?: string;
  date?: Day;
}

/** An order to buy or sell that has not been filled. */
export interface OpenOrder {
  externalId?: string;
  action: "buy" | "sell" | "other";
  securityId?: string;
  units?: Amount;
  limitPrice?: Amount;
  date?: Day;
}
