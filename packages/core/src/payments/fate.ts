import { type Amount, compareAmounts, type PaymentOrder, subtractAmounts, ZERO } from "@banking-tool/sdk";
import { groupBy } from "../history/group.ts";
import { amountsAt, type BatchTotal, batchTotals, someAddUpTo } from "./batch-bookings.ts";
import { BY_USER, type Evidence, type PaymentState } from "./evidence.ts";

/** What has become of one payment. */
export interface Fate<Known extends Evidence = Evidence> {
  state: PaymentState;
  /** The bank's, for a payment that is not paid. */
  reason?: string;
  /** All that bears on it, in the order of arrival. */
  evidence: Known[];
  /** It is open, and part of a batch that is booked for another sum than was ordered. */
  inDoubt: boolean;
}

/** Rows under a batch's reference whose sum no known rejection explains. */
export interface Discrepancy {
  kind: "booked" | "returned";
  batchId: string | undefined;
  ordered: Amount;
  amount: Amount;
  rows: Evidence[];
}

export interface OrderFate<Known extends Evidence = Evidence> {
  payments: Fate<Known>[];
  discrepancies: Discrepancy[];
}

export const isRefusal = ({ kind }: Evidence): boolean => kind === "rejected" || kind === "cancelled";
const isBanksRefusal = (evidence: Evidence): boolean => isRefusal(evidence) && evidence.source !== BY_USER;
const isOwnBooking = ({ kind, position }: Evidence): boolean => kind === "booked" && position !== undefined;
const isOwnReturn = ({ kind, position }: Evidence): boolean => kind === "returned" && position !== undefined;

/** Works out each payment's state from all that is known of an order. */
export function fateOf<Known extends Evidence>(order: PaymentOrder, evidence: readonly Known[]): OrderFate<Known> {
  const byPosition = groupBy(evidence, ({ position }) => position);
  const general = evidence.filter(({ position }) => position === undefined);
  const bearing = order.payments.map(({ batchId }, position) => [
    ...general.filter((known) => known.batchId === undefined || known.batchId === batchId),
    ...(byPosition.get(position) ?? []),
  ]);
  const batches = new Batches(order, bearing);
  for (const total of batchTotals(order, ofKind(general, "booked"))) batches.book(total);
  for (const total of batchTotals(order, ofKind(general, "returned"))) batches.bringBack(total);
  const isAllRefused = bearing.every((known) => known.some(isBanksRefusal));
  const payments = bearing.map((known, position): Fate<Known> => {
    const state = stateOf(known, batches.states.get(position), isAllRefused);
    const inDoubt = state === "open" && batches.inDoubt.has(position);
    return { state, reason: reasonFor(state, known), evidence: known, inDoubt };
  });
  return { payments, discrepancies: batches.discrepancies };
}

function ofKind(evidence: readonly Evidence[], kind: Evidence["kind"]): Evidence[] {
  return evidence.filter((known) => known.kind === kind);
}

function stateOf(known: readonly Evidence[], byBatch: PaymentState | undefined, isAllRefused: boolean): PaymentState {
  if (byBatch === "returned" || known.some(isOwnReturn)) return "returned";
  // A bank that books gross lists a payment that it has rejected, and takes it back in a row of its own.
  const isSingledOut = !isAllRefused && known.some(isBanksRefusal);
  if (byBatch || known.some((one) => isOwnBooking(one) && !(one.inBatch && isSingledOut))) return "booked";
  if (known.some(({ kind }) => kind === "rejected")) return "rejected";
  return known.some(isRefusal) ? "cancelled" : "open";
}

function reasonFor(state: PaymentState, known: readonly Evidence[]): string | undefined {
  if (state === "open" || state === "booked") return undefined;
  const telling = known.filter((one) => isRefusal(one) || isOwnReturn(one));
  const reasons = [...new Set(telling.flatMap(({ reason }) => reason || []))].sort();
  // One source gives the code alone, and another its meaning too.
  const fullest = reasons.filter((reason) => !reasons.some((other) => other !== reason && other.includes(reason)));
  return fullest.join("; ") || undefined;
}

/** What the rows that name only a batch prove of its payments. */
class Batches {
  readonly states = new Map<number, "booked" | "returned">();
  readonly inDoubt = new Set<number>();
  readonly discrepancies: Discrepancy[] = [];

  constructor(
    private readonly order: PaymentOrder,
    private readonly bearing: readonly (readonly Evidence[])[],
  ) {}

  /** Banks book a batch gross, or net of what they rejected, so the sum may lack any payments that are accounted for. */
  book(batch: BatchTotal): void {
    const { positions, ordered, totals, rows } = batch;
    const sums = [...totals, ...rows.map((row) => row.amount ?? ZERO)];
    const refused = this.#having(positions, isBanksRefusal);
    const lacksOnly = (absent: readonly number[]): boolean => {
      const amounts = amountsAt(this.order, [...new Set(absent)]);
      return [...new Set(sums)].some((sum) => someAddUpTo(amounts, subtractAmounts(ordered, sum)));
    };
    const alone = this.#having(positions, (one) => isOwnBooking(one) && !one.inBatch && one.source !== BY_USER);
    const givenUp = this.#having(positions, isRefusal);
    let unpaid: number[] | undefined;
    // A file that was refused whole and is booked all the same has been uploaded again.
    if (refused.length === positions.length) unpaid = sums.includes(ordered) ? [] : undefined;
    else if (lacksOnly([...refused, ...alone])) unpaid = refused;
    else if (lacksOnly([...givenUp, ...alone])) unpaid = givenUp;
    const left = new Set(unpaid);
    for (const position of positions) {
      if (!unpaid) this.inDoubt.add(position);
      else if (!left.has(position)) this.states.set(position, "booked");
    }
    if (!unpaid || compareAmounts(totals[0] ?? ZERO, ordered) > 0) this.#differs("booked", batch);
  }

  bringBack(batch: BatchTotal): void {
    const { positions, ordered, totals } = batch;
    const known = amountsAt(
      this.order,
      this.#having(positions, (one) => isRefusal(one) || isOwnReturn(one)),
    );
    if (totals.includes(ordered)) for (const position of positions) this.states.set(position, "returned");
    else if (!totals.every((total) => someAddUpTo(known, total))) this.#differs("returned", batch);
  }

  #having(positions: readonly number[], test: (evidence: Evidence) => boolean): number[] {
    return positions.filter((position) => this.bearing[position]?.some(test));
  }

  #differs(kind: Discrepancy["kind"], { batchId, ordered, totals: [amount = ZERO], rows }: BatchTotal): void {
    this.discrepancies.push({ kind, batchId, ordered, amount, rows });
  }
}
