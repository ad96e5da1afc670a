import { type AccountSelector, type Accounts, checkRange, type History, type StoredPrices } from "@banking-tool/core";
import { type Account, addDays, type Context, type Day, dayOf, type Statement } from "@banking-tool/sdk";
import { type Layered, layer, layerMoney, markLines, type RulesOptions, type RulesSource } from "./layered.ts";
import type { Register } from "./lines.ts";
import { rulesFileIn } from "./rules/file.ts";
import { PAIRING_REACH_DAYS } from "./transfers/pair.ts";

/** What the books read from. */
export interface Store {
  history: History;
  accounts: Accounts;
  prices: StoredPrices;
  /** The data folder. */
  home: string;
  now(): Date;
}

/** Both ends are included, and either may be open. */
export interface Days {
  from?: Day;
  to?: Day;
}

export interface Scope extends Days, RulesOptions {
  accounts?: AccountSelector;
}

/** All accounts, since a transfer's other side may lie anywhere, and those that were asked for. */
export interface Reading extends Layered {
  selected: Register[];
}

// A conversion's two sides may lie some days apart, within one account too.
const CONVERSION_DAYS = 14;
const MARGIN_DAYS = PAIRING_REACH_DAYS + CONVERSION_DAYS;

export function isWithin({ from, to }: Days, day: Day): boolean {
  return !(from && day < from) && !(to && day > to);
}

/** On this machine's calendar. */
export function today({ now }: Store): Day {
  const instant = now();
  return dayOf(instant.getFullYear(), instant.getMonth() + 1, instant.getDate()) as Day;
}

export function withDefaultRules({ home }: Store, { warn, rules }: RulesOptions): RulesSource {
  return { warn, rules: rules ?? rulesFileIn(home), keptIn: home };
}

/**
 * The lines of the scope's days, exactly as a reading of the whole history would give them, but for
 * `kinds`. Lines of other days come along, and may lack their partners.
 */
export async function readLines(store: Store, scope: Scope): Promise<Reading> {
  const ids = new Set<string | undefined>((await store.accounts.select(scope.accounts)).map(({ id }) => id));
  const known = await store.accounts.find();
  const days = withMargins(scope, isLoneBankAccount(known) ? CONVERSION_DAYS : MARGIN_DAYS);
  const context = await store.history.context(days);
  if (days.from || days.to) await addAllTrades(store, context);
  const layered = markLines(await layer(context, withDefaultRules(store, scope), known));
  return { ...layered, selected: layered.registers.filter(({ statement }) => ids.has(statement.id)) };
}

export function readAllLines(store: Store, { accounts, rules, warn }: Scope): Promise<Reading> {
  return readLines(store, { accounts, rules, warn });
}

/**
 * The chosen accounts with lines that are good only for adding up, which is far quicker. Undefined if one of
 * them holds securities, whose worth depends on the other accounts.
 */
export async function readMoney(store: Store, scope: Scope): Promise<Reading | undefined> {
  await store.accounts.select(scope.accounts);
  const context = await store.history.context({
    accounts: scope.accounts,
    ...withMargins(scope, MARGIN_DAYS),
    moneyOnly: true,
  });
  if (context.accounts.some(holdsSecurities)) return undefined;
  const layered = await layerMoney(context, withDefaultRules(store, scope), await store.accounts.find());
  return { ...layered, selected: layered.registers };
}

/** It has no transfers to pair, and no trades to look for. */
function isLoneBankAccount([only, other]: readonly Account[]): boolean {
  return !other && only?.type !== undefined && only.type !== "investment";
}

function withMargins(days: Days, margin: number): Days {
  const { from, to } = checkRange(days);
  return { from: from && addDays(from, -margin), to: to && addDays(to, margin) };
}

export function holdsSecurities({ type, holdings, transactions }: Statement): boolean {
  return type === "investment" || holdings !== undefined || transactions.some(({ trade }) => trade);
}

/** A sale's gain depends on every purchase before it. */
async function addAllTrades({ history }: Store, context: Context): Promise<void> {
  for (const statement of context.accounts.filter(holdsSecurities)) {
    const [whole] = (await history.context({ accounts: { id: statement.id } })).accounts;
    if (whole) statement.transactions = whole.transactions;
  }
}
