import {
  type Amount,
  absoluteAmount,
  addAmounts,
  addDays,
  type Day,
  type DayRange,
  negateAmount,
  subtractAmounts,
  ZERO,
} from "@banking-tool/sdk";
import type { Queryable } from "../../store/database.ts";
import type { StatedBalance } from "../../store/history/balances.ts";
import { onlyDay, widen } from "../days.ts";
import { type Sighted, surplusIncluded } from "../included.ts";
import { covers, isMadeAfter, type Listing } from "../listing.ts";
import { amountCloseness, TIP } from "../matching/closeness.ts";
import { DATING_DAYS } from "../matching/dating.ts";
import { Backdated } from "./backdated.ts";
import type { Checkpoint } from "./checkpoints.ts";
import type { Ledger } from "./ledger.ts";
import { openPostings } from "./postings.ts";
import { readSighted } from "./sighted.ts";
import { someAddUpTo } from "./sums.ts";

/** How far back a statement may lack late rows or list holds. */
export const UNSETTLED_DAYS = 14;

const FREQUENT_ROWS = 2;

export interface Subject {
  accountId: string;
  /** Whether a row of that currency is in the ledger. */
  includes(currency: string | undefined): boolean;
  listings: readonly Listing[];
  ledger: Ledger;
  /** The day of the first balance. */
  firstDay: Day | undefined;
}

/** Other offsets that a balance may have, since few are struck at the very end of a settled day. */
export class Readings {
  readonly #tx: Queryable;
  readonly #subject: Subject;
  readonly #listings: Map<string, Listing>;
  readonly #backdated: Backdated;

  constructor(tx: Queryable, subject: Subject) {
    this.#tx = tx;
    this.#subject = subject;
    this.#listings = new Map(subject.listings.map((listing) => [listing.id, listing]));
    this.#backdated = new Backdated(subject.listings, (days) => this.#rowsOf(days));
  }

  /** Those that need no assumption: by the dates, and by the rows that its own statement and the earlier ones list. */
  async shown(checkpoint: Checkpoint): Promise<Amount[]> {
    const { day, stated, rivals } = checkpoint;
    const [rows, billed] = [await this.#rowsAround(day), await this.#billedThrough(day)];
    const isOfBill = stated.isTyped && (day === this.#subject.firstDay || this.#statementsOf(stated).length > 0);
    const byFiles = isOfBill ? [addAmounts(checkpoint.offset, await this.#backdated.filedAfter(day))] : [];
    const byDates = [stated, ...rivals].flatMap((one) => {
      const offset = subtractAmounts(one.balance.amount, billed);
      const surpluses = this.#statementsOf(one).flatMap((listing) =>
        [DATING_DAYS + 1, UNSETTLED_DAYS, 0].map((late) =>
          surplusIncluded({ day, balance: one.balance, listing }, rows, late),
        ),
      );
      return [offset, ...surpluses.map((surplus) => subtractAmounts(offset, surplus))];
    });
    return [...byDates, ...byFiles];
  }

  /** If it was struck before or during its day. Some banks also date an opening balance on the day before their first. */
  assumed({ stated }: Checkpoint): Amount[] {
    const { ledger } = this.#subject;
    const { type, date, amount } = stated.balance;
    const own = this.#listings.get(stated.listingId ?? "");
    let offset = subtractAmounts(amount, ledger.through(addDays(date, -1)));
    // A statement that has the day's rows was struck before them all or after them all.
    if (type !== "opening" && own && covers(own, date)) return own.end > date ? [] : [offset];
    const offsets = [offset];
    for (const rowAmount of ledger.amountsOn(date)) {
      offset = subtractAmounts(offset, rowAmount);
      offsets.push(offset);
    }
    return offsets;
  }

  /**
   * How much more a balance includes under this offset than its own statement accounts for, if a row that the files
   * leave out may as well make that up: the amount is frequent, or the statement does not add up.
   */
  async unlisted({ day, stated }: Checkpoint, offset: Amount): Promise<Amount | undefined> {
    const listing = this.#listings.get(stated.listingId ?? "");
    if (!listing || listing.incremental) return undefined;
    const rows = await this.#rowsAround(day);
    const surplus = surplusIncluded({ day, balance: stated.balance, listing }, rows, DATING_DAYS + 1);
    const ownOffset = subtractAmounts(stated.balance.amount, addAmounts(await this.#billedThrough(day), surplus));
    const amount = subtractAmounts(ownOffset, offset);
    const isFrequent =
      rows.filter((row) => absoluteAmount(row.amount) === absoluteAmount(amount)).length > FREQUENT_ROWS;
    return amount !== ZERO && (isFrequent || listing.statedOpening) ? amount : undefined;
  }

  /**
   * Whether a balance may miss another by a card hold or a late row from before its statement. That is one of
   * a few days which goes on from no other, and a row that it lacks has about that amount.
   */
  async isMatterOfStart(checkpoint: Checkpoint, other: Checkpoint): Promise<boolean> {
    const own = this.#listings.get(checkpoint.stated.listingId ?? "");
    if (!own?.asOf) return false;
    const [eve, settled] = [addDays(own.span.from, -1), addDays(own.span.from, DATING_DAYS)];
    const leadsTo = ({ source, span, end }: Listing): boolean =>
      source === own.source && span.from <= eve && eve <= end && end <= own.end;
    if (own.end >= settled || isMadeAfter(own, settled) || this.#subject.listings.some(leadsTo)) return false;
    const [offsets, others] = [await this.shown(checkpoint), await this.shown(other)];
    const differences = offsets.flatMap((offset) => others.map((one) => absoluteAmount(subtractAmounts(offset, one))));
    return (await this.#rowsOf(widen(own.span, DATING_DAYS)))
      .filter(({ sightings }) => !sightings.some(({ listing }) => listing === own))
      .some(({ amount }) =>
        differences.some((difference) => amountCloseness(difference, absoluteAmount(amount)) >= TIP),
      );
  }

  /** Whether a difference between two balances goes away if some purchases were posted only after one of them. */
  async isMatterOfPosting(difference: Amount, first: Checkpoint, second: Checkpoint): Promise<boolean> {
    const amounts = [...(await this.#mayBeUnposted(first)), ...(await this.#mayBeUnposted(second)).map(negateAmount)];
    return someAddUpTo(amounts, difference);
  }

  async #mayBeUnposted({ day, stated }: Checkpoint): Promise<Amount[]> {
    const own = this.#listings.get(stated.listingId ?? "");
    return own ? openPostings(day, own, await this.#rowsAround(day)) : [];
  }

  /** The sum of all rows up to the end of a day, less those that only a later statement billed. */
  async #billedThrough(day: Day): Promise<Amount> {
    return subtractAmounts(this.#subject.ledger.through(day), await this.#backdated.unbilledOn(day));
  }

  async #rowsAround(day: Day): Promise<Sighted[]> {
    const rows = await this.#rowsOf(widen(onlyDay(day), UNSETTLED_DAYS + DATING_DAYS));
    return rows.filter((row) => !this.#backdated.has(row));
  }

  #rowsOf(days: DayRange): Promise<Sighted[]> {
    const { accountId, includes } = this.#subject;
    return readSighted(this.#tx, accountId, days, this.#listings, includes);
  }

  /** A balance from a paper statement goes with the file that ends where that statement does. */
  #statementsOf({ listingId, isTyped, balance }: StatedBalance): Listing[] {
    const own = this.#listings.get(listingId ?? "");
    if (own || !isTyped) return own && !own.incremental ? [own] : [];
    const earliest = addDays(balance.date, -UNSETTLED_DAYS);
    const near = this.#subject.listings.filter(
      ({ end, incremental }) => !incremental && earliest <= end && end <= balance.date,
    );
    // With an earlier file, all rows of the later ones would pass as posted late.
    return near.filter(({ end }) => near.every((other) => other.end <= end));
  }
}
