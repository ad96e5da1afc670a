import {
  type Amount,
  absoluteAmount,
  addAmounts,
  compareAmounts,
  isNegative,
  negateAmount,
  quote,
  ZERO,
} from "@banking-tool/sdk";
import type { MoneyReader } from "../apply/money-reader.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { type Deal, dealsIn, ISIN, isTrade, ONE } from "../apply/securities.ts";
import { firstCell } from "../grid/grid.ts";
import { askWord } from "../questions.ts";
import { type Direction, impliedDirection, isUndoing } from "../vocabulary/cell-words.ts";
import { agrees, opposes, stepsOf } from "./running-balance.ts";

/** Which way a row's cash went, or that only securities moved. */
type Way = Direction | "cashless";

/** Makes purchases money out where the balance falls by them. One that opposes the other rows too turns all round. */
export function signByBalance(entries: readonly Entry[], layout: Layout): void {
  const deals = dealsIn(entries, layout).filter(({ action }) => isTrade(action));
  const trades = new Set(deals.map(({ entry }) => entry));
  const opposed = stepsOf(entries).filter(opposes);
  if (opposed.length === 0 || opposed.some(({ entry }) => !trades.has(entry))) return;
  const agreed = new Set(stepsOf(entries).flatMap((step) => (agrees(step) ? step.entry : [])));
  for (const action of ["buy", "sell"]) {
    const ofKind = deals.flatMap((deal) => (deal.action === action ? deal.entry : []));
    if (ofKind.some((entry) => agreed.has(entry))) continue;
    for (const entry of ofKind) turn(entry, action === "buy" ? "out" : "in");
  }
}

/**
 * Without a balance, a broker's amount may be cash or just what securities are worth. Each row's way must follow from
 * a known word or from the file's own signs, and a row that neither settles is asked about. Returns the others.
 */
export function signDeals(deals: readonly Deal[], layout: Layout, money: MoneyReader, reading: Reading): Deal[] {
  const moving = deals.filter(({ entry }) => entry.transaction.amount !== ZERO);
  // The evidence is in the signs as they are written, so the marks are kept beside them.
  const marks = new Map<Deal, Direction>();
  for (const deal of money.convention === "marked" ? moving : []) {
    const written = money.figureIn(deal.entry.row, layout.columns.amount) ?? ZERO;
    if (!deal.entry.unsigned) marks.set(deal, isOut(deal) || isNegative(written) ? "out" : "in");
    deal.entry.transaction.amount = written;
  }
  const evidence = new SignEvidence(moving, layout, marks);
  const ways = moving.map((deal): [Deal, Way | undefined] => {
    const meaning = reading.meaningIn(deal.entry.row);
    return [deal, meaning === "in" || meaning === "out" || meaning === "cashless" ? meaning : evidence.wayOf(deal)];
  });
  for (const [{ entry, word, units, security }, way] of ways) {
    if (way) turn(entry, way);
    else {
      const mayBeInKind = units || ISIN.test(security);
      const reason = `${quote(word)} does not tell whether money came in${mayBeInKind ? ", went out or did not move" : " or went out"}.`;
      const meanings = mayBeInKind ? (["out", "in", "cashless"] as const) : (["out", "in", "skip"] as const);
      reading.input.badRow(askWord("bad-direction", reason, word, meanings, entry.row.line));
    }
  }
  const [cashless] = ways.find(([, way]) => way === "cashless") ?? [];
  const warning = "splits, transfers of securities and trades whose cash has a row of its own have the amount 0.00.";
  if (cashless) reading.warn(warning, cashless.entry.row.line);
  const open = new Set(ways.flatMap(([deal, way]) => (way ? [] : deal)));
  return deals.filter((deal) => !open.has(deal));
}

function turn({ transaction }: Entry, way: Way): void {
  const size = absoluteAmount(transaction.amount);
  transaction.amount = way === "cashless" ? ZERO : way === "out" ? negateAmount(size) : size;
}

/** What the rows of a table show of its way of writing signs. */
class SignEvidence {
  private readonly hasUnits: boolean;
  /** Units that come are paid for with a minus, so the signs are those of cash. */
  private readonly signsTrades: boolean;
  private readonly signsCash: boolean;
  private readonly signsUnits: boolean;
  private readonly hasPurchases: boolean;
  private readonly hasCashRows: boolean;
  private readonly hasProceeds: boolean;
  private readonly paidApart = new Set<Deal>();
  private readonly prices = new Map<string, Amount>();

  constructor(
    deals: readonly Deal[],
    private readonly layout: Layout,
    private readonly marks: ReadonlyMap<Deal, Direction>,
  ) {
    this.hasUnits = deals.some(({ units }) => units);
    const purchases = deals.filter((deal) => this.trades(deal) && deal.action === "buy");
    const cash = deals.filter((deal) => !deal.units && !this.trades(deal));
    const acquires = ({ units, action }: Deal): boolean => !!units && !isNegative(units) && !action;
    this.signsTrades = (purchases.length > 0 ? purchases : deals.filter(acquires)).some(isOut);
    this.signsCash = cash.some(isOut);
    this.signsUnits = deals.some(({ units }) => units && isNegative(units));
    this.hasPurchases = purchases.length > 0;
    this.hasCashRows = cash.length > 0;
    this.hasProceeds = deals.some((deal) => deal.action === "sell" && !isOut(deal));
    for (const { action, security, price } of deals) if (price && !isIncome(action)) this.prices.set(security, price);

    const cashKeys = new Set(cash.flatMap((deal) => this.keysOf(deal, deal.entry.transaction.amount)));
    const hasCashRow = (deal: Deal): boolean =>
      this.keysOf(deal, negateAmount(deal.entry.transaction.amount)).some((key) => cashKeys.has(key));
    if (this.hasPurchases && !this.signsTrades && purchases.every(hasCashRow)) {
      for (const deal of deals) if (this.trades(deal) && hasCashRow(deal)) this.paidApart.add(deal);
    }
  }

  wayOf(deal: Deal): Way | undefined {
    const { action, units } = deal;
    const written = isOut(deal) ? "out" : "in";
    const isInKind = action === "split" || action === "transfer";
    if (this.paidApart.has(deal) || (units && isInKind)) return "cashless";
    if (isInKind && !this.hasUnits && ISIN.test(deal.security)) return undefined;
    if (units && isIncome(action) && this.mayBePaidInUnits(deal)) return undefined;
    // A word for a trade says nothing of a row that has no units.
    if (this.marks.has(deal) && isTrade(action) === this.trades(deal)) return this.marks.get(deal);
    if (this.trades(deal)) {
      if (!this.signsTrades) return isUndoing(deal.word) ? undefined : action === "buy" ? "out" : "in";
      return action === "buy" || this.hasProceeds ? written : undefined;
    }
    if (!units || action) return this.wayOfCash(deal);
    // Units and cash go opposite ways. Where units have no sign, a sale is what lacks the purchases' minus.
    // Units at 1.00 that leave may be the cash itself.
    if (isNegative(units)) return written === "in" && deal.price !== ONE ? written : undefined;
    return this.signsTrades && (written === "out" || !this.signsUnits) ? written : undefined;
  }

  private wayOfCash(deal: Deal): Direction | undefined {
    if (isOut(deal)) return "out";
    if (this.signsCash) return "in";
    const byAction = deal.action === "income" ? "in" : deal.action === "expense" ? "out" : undefined;
    const named = isTrade(deal.action)
      ? undefined
      : (impliedDirection(deal.word) ?? (isUndoing(deal.word) ? undefined : byAction));
    if (this.signsTrades) return named === "out" ? undefined : "in";
    // With no purchase to show that signs are left out, a fee without one may be its refund.
    return named === "in" || this.hasPurchases ? named : undefined;
  }

  private trades({ action, units }: Deal): boolean {
    return isTrade(action) && (units !== undefined || !this.hasUnits);
  }

  /** The price beside a dividend is that of the units it bought, unless it is far below what a unit costs. */
  private mayBePaidInUnits({ security, price }: Deal): boolean {
    const usual = this.prices.get(security);
    return !!price && (usual ? compareAmounts(addAmounts(price, price), usual) > 0 : !this.hasCashRows);
  }

  /** The two rows of a trade share their day, and their size or reference. */
  private keysOf({ entry }: Deal, amount: Amount): string[] {
    const reference = firstCell(entry.row, this.layout.columns.reference);
    const keys = [amount, ...(reference ? [`${isNegative(amount)} ${reference}`] : [])];
    return keys.map((key) => `${entry.transaction.date} ${key}`);
  }
}

function isOut({ entry }: Deal): boolean {
  return isNegative(entry.transaction.amount);
}

function isIncome(action: Deal["action"]): boolean {
  return action === "income" || action === "expense";
}
