import {
  type Amount,
  accountLabel,
  addAmounts,
  addDays,
  compareAmounts,
  compareDays,
  type Day,
  isNegative,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { groupBy } from "../../groups.ts";
import { bookTrade, bookWithoutLots, movedAtCost } from "../../investments/booking.ts";
import { type Lot, Lots, unitsIn } from "../../investments/lots.ts";
import { LONG_AGO, lotsOn, unitsMoved } from "../../investments/positions.ts";
import { unitsOf } from "../../investments/postings.ts";
import type { Line } from "../../lines.ts";
import { MARKS, type NewEntry } from "../entry.ts";
import { markOf, type WrittenPosting } from "../journal.ts";
import { ACCOUNTS } from "../names.ts";
import type { Comparison } from "./comparison.ts";
import { type HeldSecurity, heldSecurities, lotPostings } from "./holdings.ts";
import type { AccountMapping } from "./mappings.ts";
import { namedPostings } from "./postings.ts";
import { isInRange } from "./rows.ts";

/** Something that happens to a security's lots. A day's steps run in the order in which they are listed. */
interface Step {
  date: Day;
  run(): void;
}

/** Gives the trades among these entries their lots and gains, and returns the opening positions that they need. */
export function bookLots(comparison: Comparison, mapping: AccountMapping, entries: readonly NewEntry[]): NewEntry[] {
  const securities = heldSecurities(comparison, mapping);
  if (securities.length === 0) return [];
  const planned = new Map(entries.flatMap((entry) => (entry.row ? [[entry.row, entry]] : [])));
  const first = mapping.account.lines.find(({ row }) => planned.has(row) || comparison.matches.has(row));
  return securities.flatMap((held) => {
    const start = first?.row.date ?? held.security.reported?.date;
    if (!start || !(first || isInRange(comparison.book, start))) return [];
    return new SecurityPlan(comparison, mapping, held, planned).run(start);
  });
}

const isOpening = ({ entry }: WrittenPosting): boolean => markOf(entry, MARKS.opening) !== undefined;
const unitsPosted = (postings: readonly WrittenPosting[]): Amount =>
  sumAmounts(postings.map(({ amount }) => amount ?? ZERO));
const lesser = (a: Amount, b: Amount): Amount => (compareAmounts(a, b) < 0 ? a : b);

/** Follows one security through what the journal has and what it is to get. */
class SecurityPlan {
  readonly #comparison: Comparison;
  readonly #mapping: AccountMapping;
  readonly #held: HeldSecurity;
  readonly #planned: ReadonlyMap<Transaction, NewEntry>;
  readonly #lots: Lots;
  /** The postings that stay as they are, and those of them that book none of the rows. */
  readonly #kept: WrittenPosting[];
  readonly #unmatched: WrittenPosting[];
  readonly #openings: NewEntry[] = [];
  /** The units that this plan has added to the journal so far. */
  #added = ZERO;
  #keepsLots = true;

  constructor(
    comparison: Comparison,
    mapping: AccountMapping,
    held: HeldSecurity,
    planned: ReadonlyMap<Transaction, NewEntry>,
  ) {
    this.#comparison = comparison;
    this.#mapping = mapping;
    this.#held = held;
    this.#planned = planned;
    this.#lots = new Lots(held.method);
    const { lines } = held.security;
    const matched = new Set(lines.map(({ row }) => comparison.matches.get(row)?.entry));
    this.#kept = held.written.filter(
      ({ entry, amount }) => amount && amount !== ZERO && !comparison.revisions.has(entry),
    );
    this.#unmatched = this.#kept.filter(({ entry }) => !matched.has(entry));
  }

  run(start: Day): NewEntry[] {
    const { security, dialect } = this.#held;
    // Beancount refuses a sale of lots that it does not have, so there the journal's own postings count.
    const replayed = dialect === "beancount" ? this.#kept : this.#unmatched;
    const booked = security.lines.filter(
      ({ row }) => this.#planned.has(row) || (dialect !== "beancount" && this.#comparison.matches.has(row)),
    );
    const replay = (posting: WrittenPosting): Step => ({ date: posting.date, run: () => this.#replay(posting) });
    const later = groupBy(
      this.#unmatched.filter((posting) => isOpening(posting) && posting.date > start),
      ({ date }) => date,
    );
    const steps: Step[] = [
      ...replayed.filter(isOpening).map(replay),
      { date: start, run: () => this.#open(start) },
      ...[...later].map(([date, postings]) => ({ date, run: () => this.#reopen(date, postings) })),
      ...replayed.filter((posting) => !isOpening(posting)).map(replay),
      ...booked.map((line) => ({ date: line.row.date, run: () => this.#book(line) })),
    ];
    for (const step of steps.sort((a, b) => compareDays(a.date, b.date))) step.run();
    this.#compareWithBroker();
    return this.#openings;
  }

  /** Adds what was held before the first row, as far as the journal does not have it. */
  #open(start: Day): void {
    const { security, method, elsewhere, dialect, commodity, account } = this.#held;
    const { book, warn } = this.#comparison;
    const end = security.reported?.date ?? security.lines.at(-1)?.row.date ?? start;
    const counted = this.#unmatched.filter(
      (posting) => posting.date <= (isOpening(posting) || end < start ? start : end),
    );
    const lots = lotsOn(security, method, addDays(start, -1));
    const lacking = subtractAmounts(unitsIn(lots), unitsPosted(counted));
    if (lacking === ZERO) return;
    if (isNegative(lacking) && counted.length > 0) {
      // Without the broker's holdings, the rows only tell how much there was at least.
      if (security.reported) this.#remove(start, negateAmount(lacking), counted.filter(isOpening));
      return;
    }
    const opened = counted.length === 0 ? lots : [{ date: LONG_AGO, units: lacking }];
    for (const lot of opened) this.#lots.add(lot);
    if (!book.withoutOpening && !elsewhere) {
      this.#addOpening(start, opened, false);
      return;
    }
    this.#keepsLots = dialect !== "beancount";
    this.#added = negateAmount(lacking);
    if (elsewhere)
      warn(`${account} gets no opening position, since the journal has ${commodity} in ${elsewhere}. Move it there.`);
  }

  /** Older rows have arrived, and bring the units that an opening position stood for. */
  #reopen(date: Day, postings: readonly WrittenPosting[]): void {
    if (!this.#comparison.book.withoutOpening) this.#remove(date, this.#added, postings);
  }

  #remove(date: Day, most: Amount, openings: readonly WrittenPosting[]): void {
    const units = lesser(most, unitsPosted(openings));
    if (compareAmounts(units, ZERO) <= 0) return;
    // Units without a cost have to stay if an entry of the journal's sells them.
    const areSold =
      this.#held.dialect === "beancount" &&
      this.#kept.some((each) => !each.cost && !isOpening(each) && each.date >= date && isNegative(each.amount ?? ZERO));
    const atCost = areSold || openings.some(({ cost }) => cost);
    const taken = this.#take(negateAmount(units), ({ unitCost }) => (unitCost !== undefined) === atCost);
    this.#addOpening(date, taken, true);
  }

  /** The lots that fit first, and then any. */
  #take(change: Amount, ...preferences: ((lot: Lot) => boolean)[]): Lot[] {
    const taken: Lot[] = [];
    for (const fits of [...preferences, undefined])
      taken.push(...this.#lots.take(subtractAmounts(change, unitsIn(taken)), fits));
    return taken;
  }

  #addOpening(date: Day, lots: readonly Lot[], removes: boolean): void {
    const { naming, warn } = this.#comparison;
    const { commodity, currency, account } = this.#held;
    const changes = movedAtCost(lots, removes);
    if (changes.length === 0) return;
    const source = naming.standard(ACCOUNTS.opening);
    const cost = sumAmounts(changes.map(({ value }) => value ?? ZERO));
    const isUnknown = !removes && changes.some(({ unitCost }) => !unitCost);
    this.#added = addAmounts(this.#added, unitsIn(lots));
    this.#openings.push({
      owner: this.#mapping.account,
      date,
      payee: removes ? "Opening position adjusted" : "Opening position",
      marks: { [MARKS.opening]: "position", ...(isUnknown && { [MARKS.cost]: "unknown" }) },
      postings: [
        ...lotPostings(this.#held, changes, source),
        ...(changes.some(({ value }) => value)
          ? [{ account: source, amount: negateAmount(cost), commodity: currency }]
          : []),
      ],
    });
    if (isUnknown) warn(`${account} opens with ${unitsIn(lots)} ${commodity} at a cost that no statement gives.`);
  }

  #replay(posting: WrittenPosting): void {
    const { amount = ZERO, cost } = posting;
    const isAlike = ({ unitCost }: Lot): boolean =>
      (this.#held.dialect !== "beancount" && !isOpening(posting)) || (unitCost !== undefined) === (cost !== undefined);
    const isNamed = (lot: Lot): boolean =>
      isAlike(lot) && (cost?.date ?? lot.date) === lot.date && (cost?.unit ?? lot.unitCost) === lot.unitCost;
    const preferences = this.#held.dialect === "hledger" ? [isAlike] : [isNamed, isAlike];
    const units = subtractAmounts(amount, unitsIn(this.#take(amount, ...preferences)));
    const date = cost?.date ?? (isOpening(posting) && !cost ? LONG_AGO : posting.date);
    this.#lots.add({ date, units, unitCost: cost?.unit, isRounded: cost?.isRounded });
  }

  #book(line: Line): void {
    const { naming, warn } = this.#comparison;
    const { row } = line;
    const booking = this.#keepsLots ? bookTrade(this.#lots, line) : bookWithoutLots(line);
    const entry = this.#planned.get(row);
    if (!entry) return;
    const postings = lotPostings(this.#held, booking.changes, naming.standard(ACCOUNTS.units));
    const mapping = { ...this.#mapping, name: entry.postings[0]?.account ?? this.#mapping.name };
    entry.postings = namedPostings(this.#comparison, mapping, line, { ...booking, postings });
    if (booking.hasUnknownCost) entry.marks[MARKS.cost] = "unknown";
    if (entry.replaces) return;
    this.#added = addAmounts(this.#added, unitsOf(row));
    if (booking.hasUnknownCost && row.trade?.action === "sell") {
      warn(`The sale of ${this.#held.commodity} on ${row.date} takes units whose cost is unknown. They show no gain.`);
    }
  }

  #compareWithBroker(): void {
    const { security, commodity } = this.#held;
    const { reported, opening, lines } = security;
    const units = reported && addAmounts(opening, unitsMoved(lines, reported.date));
    if (units === reported?.units) return;
    this.#comparison.warn(
      `Account ${accountLabel(this.#mapping.account.statement)}: the rows add up to ${units} ${commodity}, but the broker reports ${reported?.units}. Look for a missing statement.`,
    );
  }
}
