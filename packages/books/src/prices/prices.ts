import type { Price, PricePair } from "@banking-tool/core";
import { compareDays, type Day, isNegative, parseAmount, parseDay, quote, UsageError, ZERO } from "@banking-tool/sdk";
import { symbolFinder } from "../investments/positions.ts";
import type { RulesOptions } from "../layered.ts";
import type { Register } from "../lines.ts";
import { holdsSecurities, isWithin, readAllLines, type Store, today } from "../reader.ts";
import { readUserFile } from "../rules/file.ts";
import { Rates } from "./rates.ts";
import { pricesSeen } from "./seen.ts";

export interface PriceFilter extends RulesOptions {
  /** A currency or security, on either side. */
  of?: string;
  from?: Day;
  to?: Day;
}

/** Currency codes are in capitals, however they were typed. */
function commodity(text: string): string {
  return /^[a-z]{3}$/i.test(text.trim()) ? text.trim().toUpperCase() : text.trim();
}

/** One for each pair and day, oldest first: of several, the later in the list. */
function lastOfEachDay(prices: readonly Price[]): Price[] {
  const byDay = new Map(prices.map((price) => [`${price.date} ${[price.from, price.to].sort()}`, price]));
  return [...byDay.values()].sort((a, b) => compareDays(a.date, b.date));
}

/** Those that the accounts show, and the stored ones that bear on their currencies, their securities and `currency`. */
export async function pricesFor(store: Store, registers: readonly Register[], currency?: string): Promise<Price[]> {
  const wanted = new Set([currency]);
  for (const { statement } of registers) {
    const { transactions, holdings = [] } = statement;
    for (const list of [[statement], transactions, holdings]) for (const each of list) wanted.add(each.currency);
    if (!holdsSecurities(statement)) continue;
    const symbolOf = symbolFinder(statement);
    for (const security of [...holdings, ...transactions.flatMap(({ trade }) => trade ?? [])])
      wanted.add(symbolOf(security));
  }
  const stored = await store.prices.list(linking(await store.prices.pairs(), wanted));
  return lastOfEachDay([...pricesSeen(registers, await store.history.holdingReports()), ...stored]);
}

/** The pairs between two of the wanted, directly or through a third, as all the ECB's rates go through the euro. */
function linking(pairs: readonly PricePair[], wanted: ReadonlySet<string | undefined>): PricePair[] {
  const ends = pairs.flatMap(({ from, to }) => [...(wanted.has(from) ? [to] : []), ...(wanted.has(to) ? [from] : [])]);
  const counts = (name: string): boolean => wanted.has(name) || ends.indexOf(name) !== ends.lastIndexOf(name);
  return pairs.filter(({ from, to }) => counts(from) && counts(to));
}

/** Reads no prices where there is nothing to convert or to value. */
export async function readRates(store: Store, registers: readonly Register[], currency?: string): Promise<Rates> {
  const isNeeded = currency || registers.some(({ statement }) => holdsSecurities(statement));
  return new Rates(isNeeded ? await pricesFor(store, registers, currency) : []);
}

/** Exchange rates and the prices of securities. Each holds from its day until the next. */
export class Prices {
  readonly #store: Store;

  /** @internal */
  constructor(store: Store) {
    this.#store = store;
  }

  /** Says that one `from` is `rate` of `to`, by default from today on. It replaces that day's price. */
  async add(given: { from: string; to: string; rate: string; date?: string }): Promise<Price> {
    const [from, to, rate] = [commodity(given.from), commodity(given.to), parseAmount(given.rate)];
    if (!from || !to || from === to) throw new UsageError("bad-price", "A price needs two different currencies.");
    if (rate === ZERO || isNegative(rate))
      throw new UsageError("bad-price", `A rate must be above 0, not ${quote(given.rate)}.`);
    const price: Price = {
      date: given.date ? parseDay(given.date) : today(this.#store),
      from,
      to,
      rate,
      source: "added",
    };
    await this.#store.prices.save([price]);
    return price;
  }

  /** Stores the prices of the ECB's CSV, or of a Ledger, hledger or Beancount file. `currency` says what `$` is. */
  async import(file: string, options: { currency?: string } = {}): Promise<Price[]> {
    const { readPrices } = await import("./read.ts");
    const known = (await this.#store.accounts.find()).flatMap(({ currency }) => currency ?? []);
    const currencies = options.currency ? [commodity(options.currency)] : known;
    const prices = lastOfEachDay(readPrices(await readUserFile(file, "price file"), file, currencies));
    await this.#store.prices.save(prices);
    return prices;
  }

  /** Removes a price that was added or imported. */
  async remove(given: { from: string; to: string; date: string }): Promise<void> {
    const [from, to, date] = [commodity(given.from), commodity(given.to), parseDay(given.date)];
    if (await this.#store.prices.remove({ from, to }, date)) return;
    throw new UsageError("no-such-price", `No price of ${from} in ${to} was added or imported for ${date}.`);
  }

  /** Those that were added or imported, and those that the history shows, oldest first. */
  async list(filter: PriceFilter = {}): Promise<Price[]> {
    const { history, prices } = this.#store;
    const name = filter.of && commodity(filter.of);
    const isWanted = ({ from, to }: PricePair): boolean => !name || from === name || to === name;
    const seen = pricesSeen((await readAllLines(this.#store, filter)).registers, await history.holdingReports());
    const stored = await prices.list((await prices.pairs()).filter(isWanted));
    return lastOfEachDay([...seen.filter(isWanted), ...stored]).filter(({ date }) => isWithin(filter, date));
  }
}
