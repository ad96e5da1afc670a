import type { Amount, Day, Transaction } from "@banking-tool/sdk";
import type { BookAccount } from "./book.ts";

/** The tags by which a journal's entries are recognised later. */
export const MARKS = {
  id: "banking-id",
  opening: "banking-opening",
  transfer: "banking-transfer",
  /** The bank's day, on an entry that had to be dated later. */
  bankDay: "banking-day",
} as const;

export interface Quantity {
  amount: Amount;
  /** A currency's code or a security's symbol; empty where the source names no currency. */
  commodity: string;
}

export interface NewPosting extends Quantity {
  account: string;
  /** Never negative; for one unit or for all. */
  price?: Quantity & { per: "unit" | "total" };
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
}

/** A name that a journal may have to be told of before it is used. */
export interface Declaration {
  kind: "account" | "commodity" | "tag";
  name: string;
}

/** A balance at the end of its day. */
export interface NewAssertion extends Quantity {
  owner: BookAccount;
  date: Day;
  account: string;
}
