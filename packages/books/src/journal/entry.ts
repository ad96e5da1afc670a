import type { Amount, Day, Transaction } from "@banking-tool/sdk";
import type { LotMethod } from "../investments/lots.ts";
import type { BookAccount } from "./book.ts";
import type { WrittenEntry } from "./journal.ts";

/** The tags by which a journal's entries are recognised later. */
export const MARKS = {
  id: "banking-id",
  opening: "banking-opening",
  transfer: "banking-transfer",
  /** The bank's day, on an entry that had to be dated later. */
  bankDay: "banking-day",
  /** On an entry with units whose cost no statement gives. */
  cost: "banking-cost",
  /** Tells later whether the entry's lines are still as we wrote them. */
  sum: "banking-sum",
} as const;

export interface Quantity {
  amount: Amount;
  /** A currency's code or a security's symbol; empty where the source names no currency. */
  commodity: string;
}

/** Never negative; for one unit or for all. */
export interface Price extends Quantity {
  per: "unit" | "total";
}

/** Names a lot. With neither field, the journal's program picks one. */
export interface Cost {
  price?: Price;
  date?: Day;
}

export interface NewPosting extends Quantity {
  account: string;
  price?: Price;
  cost?: Cost;
  /** For the account of a security: how its lots are sold. */
  lotMethod?: LotMethod;
  /** The amount is left for the journal's program to work out. */
  elided?: boolean;
}

/** An entry to be written. Its texts are raw, and its first posting is the bank account's, if it has one. */
export interface NewEntry {
  owner: BookAccount;
  date: Day;
  payee: string;
  purpose?: string;
  /** The row that it books. */
  row?: Transaction;
  marks: Record<string, string>;
  postings: NewPosting[];
  /** It has the bank's text and no category, so that it is known for ours without any sums. */
  isPlain?: boolean;
  /** The journal's entry whose place it takes. */
  replaces?: WrittenEntry;
}

/** What one unit of a commodity is worth, from that day on. */
export interface NewPrice {
  date: Day;
  commodity: string;
  price: Quantity;
  /** It has more decimals than its currency. */
  isFiner: boolean;
}

/** A name that a journal may have to be told of before it is used. */
export interface Declaration {
  kind: "account" | "commodity" | "tag";
  name: string;
  lotMethod?: LotMethod;
  /** For a commodity: states with how many decimals it is shown. */
  withFormat?: boolean;
}

/** A balance at the end of its day. */
export interface NewAssertion extends Quantity {
  owner: BookAccount;
  date: Day;
  account: string;
}
