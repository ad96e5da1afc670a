import type { Price } from "@banking-tool/core";
import type { Amount, Balance, Day, Statement } from "@banking-tool/sdk";
import type { LotMethod } from "../investments/lots.ts";
import type { Line } from "../lines.ts";

export const DIALECTS = ["hledger", "ledger", "beancount"] as const;

export type Dialect = (typeof DIALECTS)[number];

export interface BookAccount {
  statement: Statement;
  /** All rows in order of date, also those outside the days to be written. */
  lines: Line[];
  lotMethod?: LotMethod;
  /** The user's name for it in the journal. */
  name?: string;
  /** For an account whose bank gives none: the balance at the start of a day, by default that of its first row. */
  opening?: { amount: Amount; date?: Day };
  /** The bank's balances to assert. */
  assertions?: Balance[];
  /** Known, so that its entries and transfers are recognised, but not to be written. */
  unselected?: boolean;
}

/** What is to be in a journal. */
export interface Book {
  dialect: Dialect;
  accounts: BookAccount[];
  /** Of two for one day, the later in the list holds. */
  prices?: Price[];
  from?: Day;
  to?: Day;
  /** Brings our own entries up to date. */
  update?: boolean;
  /** Writes no opening balances. */
  withoutOpening?: boolean;
  /** The accounts are the whole history, so that an entry with an id that they lack was withdrawn. */
  isHistory?: boolean;
}
