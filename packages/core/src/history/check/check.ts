import { type Account, type Balance, formatAmount, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { Queryable } from "../../store/database.ts";
import { type StatedBalance, selectBalances } from "../../store/history/balances.ts";
import { insertChoice, selectChoices } from "../../store/history/choices.ts";
import { selectListings } from "../../store/history/listings.ts";
import { selectRows } from "../../store/history/transactions.ts";
import { coverageOf } from "../coverage.ts";
import { ALL_DAYS, includesDay, overlap, spanOf, widen } from "../days.ts";
import { groupBy } from "../group.ts";
import type { Listing } from "../listing.ts";
import { accountFields } from "../reading.ts";
import type { Acceptance, AccountCheck, Difference } from "../types.ts";
import { type Checkpoint, checkpointsOf } from "./checkpoints.ts";
import { compareBalances } from "./compare.ts";
import { Ledger } from "./ledger.ts";
import { Readings, UNSETTLED_DAYS } from "./readings.ts";

/** The sums of one currency. */
interface Books {
  bank: Ledger;
  byHand: Ledger;
}

/** Compares the differences between the bank's balances with the rows between them. */
export async function checkAccount(tx: Queryable, account: Account): Promise<AccountCheck> {
  const listings = await selectListings(tx, account.id, ALL_DAYS);
  const accepted = await selectChoices(tx, "acceptances", account.id);
  const { covered, gaps } = coverageOf(listings, accepted);
  const balances = await selectBalances(tx, account.id);
  const byCurrency = groupBy(balances, ({ balance }) => balance.currency ?? account.currency ?? "");
  const books = await readBooks(tx, account, balances);
  let isMarketValue = false;
  const findings = { differences: [], gaps, notes: [], confirmed: [] };
  const check: AccountCheck = { ...accountFields(account), status: "unverifiable", ...findings };
  if (arePlaceholders(balances, listings)) {
    return { ...check, notes: ["Every balance is zero whatever the rows, so the files seem to state no real one."] };
  }

  for (const [code, stated] of byCurrency) {
    const currency = code || undefined;
    const { bank, byHand } = books(code);
    const checkpoints = checkpointsOf(stated, listings, bank);
    const comparison = await compareBalances(checkpoints, covered, new Readings(tx, listings, bank));
    if (comparison.compared) check.status = "agrees";
    for (const passing of comparison.passing) {
      check.notes.push(`${describe({ ...passing, currency })} is cancelled by a later balance.`);
    }
    for (const difference of comparison.differences.map((found) => ({ ...found, currency }))) {
      const excuse = excuseFor(difference, accepted, byHand);
      if (excuse) check.notes.push(`${describe(difference)} ${excuse}.`);
      else if (account.type === "investment") isMarketValue = true;
      else check.differences.push(difference);
    }
    const last = checkpoints.at(-1);
    if (last && comparison.compared && !includesDay(covered, last.day) && !comparison.agreeing.includes(last)) {
      check.notes.push(`The balance of ${last.day} lies outside the days that are covered, and was not compared.`);
    }
    check.confirmed = check.confirmed.concat(confirmedBalances(comparison.agreeing, byHand, currency));
  }
  if (isMarketValue) {
    const note = "The balances of this investment account move without rows, and may be market values.";
    return { ...check, status: "unverifiable", notes: [...check.notes, note] };
  }
  if (check.differences.length > 0) check.status = "differs";
  if (check.status === "unverifiable")
    check.notes.push("There are no two balances with only covered days between them.");
  return check;
}

/** Accepts the differences and gaps that the account has now, and returns them. */
export async function acceptFindings(tx: Queryable, account: Account): Promise<Acceptance[]> {
  const { differences, gaps } = await checkAccount(tx, account);
  const findings = [...differences, ...gaps];
  for (const finding of findings) await insertChoice(tx, "acceptances", account.id, finding);
  return findings;
}

/** OFX demands a balance, so files that know none say zero. An account that is swept to zero has rows that cancel out. */
function arePlaceholders(balances: readonly StatedBalance[], listings: readonly Listing[]): boolean {
  const moving = listings.filter(({ bookedCount, closing }) => bookedCount > 0 && closing !== undefined);
  return (
    moving.length > 1 &&
    moving.every(({ opening }) => opening !== ZERO) &&
    balances.every(({ balance }) => balance.type !== "opening" && balance.amount === ZERO)
  );
}

async function readBooks(
  tx: Queryable,
  account: Account,
  balances: readonly StatedBalance[],
): Promise<(currency: string) => Books> {
  const all = new Map<string, Books>();
  const booksOf = (currency: string): Books => {
    const books = all.get(currency) ?? { bank: new Ledger(), byHand: new Ledger() };
    all.set(currency, books);
    return books;
  };
  const span = spanOf(balances.map(({ balance }) => balance.date));
  if (!span) return booksOf;
  for await (const rows of selectRows(tx, account.id, widen(span, UNSETTLED_DAYS), false)) {
    for (const { currency, manual, date, amount } of rows) {
      booksOf(currency ?? account.currency ?? "")[manual ? "byHand" : "bank"].add(date, amount);
    }
  }
  return booksOf;
}

function excuseFor(difference: Difference, accepted: readonly Acceptance[], byHand: Ledger): string | undefined {
  const { amount } = difference;
  if (accepted.some((known) => known.amount === amount && overlap(known, difference))) return "was accepted";
  return byHand.within(difference) === amount ? "is made up by rows entered by hand" : undefined;
}

/** A journal has one opening balance and the user's own rows too, so only balances that fit those can be asserted. */
function confirmedBalances(agreeing: readonly Checkpoint[], byHand: Ledger, currency: string | undefined): Balance[] {
  const offsets = agreeing.map(({ day, offset }) => subtractAmounts(offset, byHand.through(day)));
  return agreeing
    .filter((_, index) => offsets[index] === offsets[0])
    .map(({ day, stated }) => ({ type: "booked", date: day, amount: stated.balance.amount, currency }));
}

function describe({ from, to, amount, currency }: Difference): string {
  return `A difference of ${[formatAmount(amount, currency), currency].join(" ").trim()} from ${from} to ${to}`;
}
