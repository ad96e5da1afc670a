import {
  type Account,
  type Balance,
  type DayRange,
  formatAmount,
  joinRanges,
  subtractAmounts,
  type Transaction,
} from "@banking-tool/sdk";
import type { Queryable } from "../../store/database.ts";
import { type StatedBalance, selectBalances } from "../../store/history/balances.ts";
import { insertChoice, selectChoices } from "../../store/history/choices.ts";
import { selectListings } from "../../store/history/listings.ts";
import { selectAmounts, selectDoubtful } from "../../store/history/transactions.ts";
import { coverageOf, notAhead } from "../coverage.ts";
import { ALL_DAYS, includesDay, spanOf, widen } from "../days.ts";
import { groupBy } from "../group.ts";
import { accountFields } from "../reading.ts";
import { cashlessReinvestments } from "../reinvestments.ts";
import type { Acceptance, AccountCheck, Difference } from "../types.ts";
import { brokersCash } from "./brokers-cash.ts";
import { type Checkpoint, checkpointsOf } from "./checkpoints.ts";
import { compareBalances, type Step } from "./compare.ts";
import { judge, type Setting, unbookedEntries } from "./judge.ts";
import { Ledger } from "./ledger.ts";
import { withoutPlaceholders } from "./placeholders.ts";
import { Readings, UNSETTLED_DAYS } from "./readings.ts";

/** The sums of one currency. */
interface Ledgers {
  bank: Ledger;
  byHand: Ledger;
}

/** Compares the differences between the bank's balances with the rows between them. */
export async function checkAccount(tx: Queryable, account: Account, now: Date): Promise<AccountCheck> {
  const listings = notAhead(await selectListings(tx, account.id, ALL_DAYS), now);
  const accepted = await selectChoices(tx, "acceptances", account.id);
  const { covered, gaps, pauses } = await coverageOf(tx, listings, accepted);
  const stated = await selectBalances(tx, account.id);
  const real = withoutPlaceholders(stated, listings);
  const cash = await brokersCash(tx, account, listings, real);
  const balances = cash ?? real;
  const mayHoldSecurities = account.type === "investment" && !cash;
  const ledgersOf = await readLedgers(tx, account, balances, account.type === "cash" || covered.length === 0);
  const findings = { differences: [], unproved: [], gaps, notes: [], confirmed: [] };
  const check: AccountCheck = { ...accountFields(account), status: "unverifiable", ...findings };
  if (real.length < stated.length)
    check.notes.push("Some files state the same balance whatever their rows, so it was not compared.");
  const proved: DayRange[] = [];
  const doubtful = await selectDoubtful(tx, account.id);
  const held = doubtful.flatMap(({ state, row }) => (state === "held" ? row : []));

  for (const [code, own] of groupBy(balances, ({ balance }) => balance.currency ?? account.currency ?? "")) {
    const currency = code || undefined;
    const { bank, byHand } = ledgersOf(code);
    const includes = (other: string | undefined): boolean => (other ?? account.currency ?? "") === code;
    const checkpoints = checkpointsOf(own, listings, bank);
    const firstDay = checkpoints[0]?.day;
    const readings = new Readings(tx, { accountId: account.id, includes, listings, ledger: bank, firstDay });
    const { steps, agreeing } = await compareBalances(checkpoints, readings);
    const [last, lastCompared] = [checkpoints.at(-1)?.day, steps.at(-1)?.to];
    if (last && lastCompared && last > lastCompared && !includesDay(covered, last)) {
      check.notes.push(`The balance of ${last} lies outside the days that are covered, and was not compared.`);
    }
    const setting: Setting = {
      covered: joinRanges([...covered, ...pauses]),
      accepted,
      bank,
      byHand,
      account,
      mayHoldSecurities,
      held,
    };
    for (const step of steps.flatMap((one) => [one, ...unbookedEntries(one, byHand)])) {
      const { verdict, note } = judge(step, setting);
      const difference = differenceOf(step, currency);
      if (note) check.notes.push(`${describe(difference)} ${note}.`);
      if (verdict === "proved" || verdict === "excused") proved.push(step);
      if (verdict === "differs") check.differences.push(difference);
      if (verdict === "unproved") check.unproved.push(difference);
    }
    // Balances that fit across a gap show that nothing is missing in it.
    const fitting = joinRanges(steps.filter(({ outcome }) => outcome === "fits"));
    check.gaps = check.gaps.filter((gap) => !fitting.some(({ from, to }) => from <= gap.from && gap.to <= to));
    check.confirmed = check.confirmed.concat(confirmedBalances(agreeing, byHand, currency));
  }
  check.checked = spanOf(proved.flatMap(({ from, to }) => [from, to]));
  const inReview = doubtful.filter(({ row }) => check.checked && includesDay([check.checked], row.date));
  if (inReview.some(({ state }) => state === "held"))
    check.notes.push("Rows that are held for review were taken for repeats.");
  if (inReview.some(({ state }) => state !== "held"))
    check.notes.push("Rows that the bank no longer lists were counted.");
  const isOpen = check.unproved.length > 0 || check.gaps.length > 0 || inReview.length > 0;
  if (check.differences.length > 0) check.status = "differs";
  else if (check.checked && !isOpen) check.status = "agrees";
  else if (!check.checked && check.unproved.length === 0)
    check.notes.push("It takes two balances, and statements for all the days between them, to check any rows.");
  return check;
}

/** Accepts the differences and gaps that the account has now, and returns them. */
export async function acceptFindings(tx: Queryable, account: Account, now: Date): Promise<Acceptance[]> {
  const { differences, unproved, gaps } = await checkAccount(tx, account, now);
  const findings = [...differences, ...unproved, ...gaps];
  for (const finding of findings) await insertChoice(tx, "acceptances", account.id, finding);
  return findings;
}

/** In an account that `isKeptByHand`, no bank will ever book the user's rows, so they are the rows to check. */
async function readLedgers(
  tx: Queryable,
  account: Account,
  balances: readonly StatedBalance[],
  isKeptByHand: boolean,
): Promise<(currency: string) => Ledgers> {
  const all = new Map<string, Ledgers>();
  const ledgersOf = (currency: string): Ledgers => {
    const ledgers = all.get(currency) ?? { bank: new Ledger(), byHand: new Ledger() };
    all.set(currency, ledgers);
    return ledgers;
  };
  const span = spanOf(balances.map(({ balance }) => balance.date));
  if (!span) return ledgersOf;
  const enter = ({ currency, manual, date, amount }: Transaction): void =>
    ledgersOf(currency ?? account.currency ?? "")[manual && !isKeptByHand ? "byHand" : "bank"].add(date, amount);
  const brokersRows: Transaction[] = [];
  const days = selectAmounts(tx, account.id, widen(span, UNSETTLED_DAYS), account.currency ?? "", { inOrder: true });
  for await (const { date, listed } of days) {
    for (const one of listed) {
      const row: Transaction = typeof one === "string" ? { status: "booked", date, amount: one } : one;
      if (account.type === "investment") brokersRows.push(row);
      else enter(row);
    }
  }
  const cashless = cashlessReinvestments(brokersRows);
  for (const row of brokersRows) if (!cashless.has(row)) enter(row);
  return ledgersOf;
}

/** A journal has one opening balance and the user's own rows too, so only balances that fit those can be asserted. */
function confirmedBalances(agreeing: readonly Checkpoint[], byHand: Ledger, currency: string | undefined): Balance[] {
  const offsets = agreeing.map(({ day, offset }) => subtractAmounts(offset, byHand.through(day)));
  return agreeing
    .filter((_, index) => offsets[index] === offsets[0])
    .map(({ day, stated }) => ({ type: "booked", date: day, amount: stated.balance.amount, currency }));
}

function differenceOf({ from, to, amount }: Step, currency: string | undefined): Difference {
  return { from, to, amount, currency };
}

function describe({ from, to, amount, currency }: Difference): string {
  return `A difference of ${[formatAmount(amount, currency), currency].join(" ").trim()} from ${from} to ${to}`;
}
