import { type Day, isNegative } from "@banking-tool/sdk";
import type { Clue, Clues, Side } from "./evidence.ts";
import { isDebt } from "./own-accounts.ts";

/** Days from the debit to the credit, the likeliest first. A card is often credited before the bank books the debit. */
const TRANSIT_DAYS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7];
const STRENGTHS = ["strong", "weak"] as const;

/**
 * How far away a row can lie and still change another's pairing. Each pass pairs rows a fixed
 * number of days apart, and so carries a change no further than that.
 */
export const PAIRING_REACH_DAYS: number =
  STRENGTHS.length * TRANSIT_DAYS.reduce((sum, days) => sum + Math.abs(days), 0);

export interface Candidate extends Side {
  clues: Clues;
}

/** Credits that can stand in for each other, first come first. */
interface Queue {
  waiting: { credit: Candidate; reason: string }[];
  next: number;
}

/** By day, and then by all that decides whether a debit can take them. */
type Credits = Map<number, Map<string, Queue>>;

const dayNumber = (day: Day): number => Date.parse(day) / 86_400_000;

export function link(out: Side, outReason: string, into: Side, intoReason: string): void {
  Object.assign(out.line, { transfer: true, partner: into.line.row, evidence: outReason });
  Object.assign(into.line, { transfer: true, partner: out.line.row, evidence: intoReason });
}

/** Pairs rows of one size, one to one: strong clues before weak ones, and then the nearest days. */
export function pairUp(candidates: readonly Candidate[], idOf: (side: Side["register"]) => number | undefined): void {
  for (const strength of STRENGTHS) {
    const open = candidates.filter(({ line }) => !line.partner);
    const byClue = new Map<string, Credits>();
    for (const credit of open.filter(({ line }) => !isNegative(line.row.amount))) {
      const { account, goesElsewhere } = credit.clues;
      const kind = [idOf(credit.register), account && idOf(account), goesElsewhere, credit.line.row.currency].join();
      for (const clue of credit.clues[strength]) enqueue(byClue, clue, credit, kind);
    }
    const searches = open
      .filter(({ line }) => isNegative(line.row.amount))
      .flatMap((debit) =>
        debit.clues[strength].flatMap(({ key, reason }) => {
          const credits = byClue.get(key);
          return credits ? { debit, reason, credits, day: dayNumber(debit.line.row.date) } : [];
        }),
      );
    for (const transit of TRANSIT_DAYS) {
      for (const { debit, reason, credits, day } of searches) {
        const found = debit.line.partner ? undefined : firstFit(credits.get(day + transit), debit);
        if (found) link(debit, reason, found.credit, found.reason);
      }
    }
  }
}

function enqueue(byClue: Map<string, Credits>, { key, reason }: Clue, credit: Candidate, kind: string): void {
  const day = dayNumber(credit.line.row.date);
  const credits: Credits = byClue.get(key) ?? new Map();
  const queues = credits.get(day) ?? new Map<string, Queue>();
  const queue = queues.get(kind) ?? { waiting: [], next: 0 };
  queue.waiting.push({ credit, reason });
  byClue.set(key, credits.set(day, queues.set(kind, queue)));
}

function firstFit(queues: Map<string, Queue> | undefined, debit: Candidate): Queue["waiting"][number] | undefined {
  for (const [kind, queue] of queues ?? []) {
    while (queue.waiting[queue.next]?.credit.line.partner) queue.next++;
    const first = queue.waiting[queue.next];
    if (!first) queues?.delete(kind);
    else if (allows(debit, first.credit) && allows(first.credit, debit)) return first;
  }
  return undefined;
}

function allows({ register, line, clues }: Candidate, other: Side): boolean {
  const [currency, theirs] = [line.row.currency, other.line.row.currency];
  if (register === other.register || (currency && theirs && currency !== theirs)) return false;
  if (clues.account) return clues.account === other.register;
  // A card or loan is paid to its bank's account, but any other account to its own IBAN.
  return !(clues.goesElsewhere && other.register.statement.iban && !isDebt(other.register));
}
