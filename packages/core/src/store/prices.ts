import type { Amount, Day } from "@banking-tool/sdk";
import { type Database, placeholders } from "./database.ts";

export const PRICES_SCHEMA: string[] = [
  `CREATE TABLE prices (
    commodity TEXT NOT NULL,
    currency TEXT NOT NULL,
    day TEXT NOT NULL,
    rate TEXT NOT NULL,
    source TEXT NOT NULL,
    PRIMARY KEY (commodity, currency, day)
  )`,
];

/** Each is a currency's code or a security's symbol. */
export interface PricePair {
  from: string;
  to: string;
}

/** One `from` is `rate` of `to`, from that day on. */
export interface Price extends PricePair {
  date: Day;
  rate: Amount;
  /** The first two are stored. The others are read from the history, and go when their rows do. */
  source: "added" | "imported" | "holding" | "trade" | "conversion" | "payment";
}

const COLUMNS = ["commodity", "currency", "day", "rate", "source"];
const PRICES_AT_ONCE = 500;

/** The prices that the user added or imported. */
export class StoredPrices {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  pairs(): Promise<PricePair[]> {
    return this.#db.query('SELECT DISTINCT commodity AS "from", currency AS "to" FROM prices');
  }

  async list(pairs: readonly PricePair[]): Promise<Price[]> {
    const lists: Price[][] = [];
    for (const { from, to } of pairs) {
      const rows = await this.#db.query<{ day: Day; rate: Amount; source: Price["source"] }>(
        "SELECT day, rate, source FROM prices WHERE commodity = ? AND currency = ? ORDER BY day",
        [from, to],
      );
      lists.push(rows.map(({ day, rate, source }) => ({ date: day, from, to, rate, source })));
    }
    return lists.flat();
  }

  /** Each replaces the price of its day, whichever way round that was given. No two may be for one pair and day. */
  save(prices: readonly Price[]): Promise<void> {
    const days = new Map<string, Price[]>();
    for (const price of prices) {
      const key = JSON.stringify([price.from, price.to]);
      if (!days.get(key)?.push(price)) days.set(key, [price]);
    }
    return this.#db.transaction(async (tx) => {
      for (const own of days.values()) {
        const { from = "", to = "" } = own[0] ?? {};
        for (let start = 0; start < own.length; start += PRICES_AT_ONCE) {
          const dates = own.slice(start, start + PRICES_AT_ONCE).map(({ date }) => date);
          const sql = `DELETE FROM prices WHERE commodity = ? AND currency = ? AND day IN (${placeholders(dates)})`;
          await tx.query(sql, [from, to, ...dates]);
          await tx.query(sql, [to, from, ...dates]);
        }
      }
      await tx.insertRows(
        "prices",
        COLUMNS,
        prices.map(({ from, to, date, rate, source }) => [from, to, date, rate, source]),
      );
    });
  }

  /** False if there was none. */
  remove({ from, to }: PricePair, day: Day): Promise<boolean> {
    const sql = "DELETE FROM prices WHERE commodity = ? AND currency = ? AND day = ? RETURNING day";
    return this.#db.transaction(async (tx) => (await tx.query(sql, [from, to, day])).length > 0);
  }
}
