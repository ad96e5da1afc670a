import { type Amount, addAmounts, compareAmounts, subtractAmounts, sumAmounts, ZERO } from "@banking-tool/sdk";
import { OrderError, type PaymentInput } from "../order.ts";
import { readPaymentAmount } from "../written-amount.ts";
import { type MatchedBy, Payers } from "./payers.ts";
import type { Receipt } from "./receipts.ts";

export type DueStatus = "paid" | "short" | "over" | "returned" | "missing";

/** One expected payment, and what has come of it. */
export interface Due {
  name: string | null;
  expected: Amount;
  /** What came and stayed. A bank's fee for a return is not taken off. */
  received: Amount;
  currency: string;
  status: DueStatus;
  /** The weakest evidence on which money is counted for it. */
  matchedBy: MatchedBy | null;
  /** Why a debit was returned or brought nothing. */
  reason: string | null;
  iban: string | null;
  mandateId: string | null;
}

interface Tally extends Omit<Due, "status"> {
  /** What came in and has not gone back. */
  amounts: Amount[];
  isReturned: boolean;
}

const STRENGTH: readonly MatchedBy[] = ["reference", "mandate", "iban", "name"];
const KINDS: readonly Receipt["kind"][] = ["in", "assumed", "back", "failed"];

/** Compares a list of expected payments with what came in. No receipt counts twice. */
export function compareDues(expected: readonly PaymentInput[], receipts: readonly Receipt[], currency?: string): Due[] {
  const tallies = talliesOf(expected, currency);
  const payers = new Payers(expected);
  const matched = receipts.flatMap((receipt) => {
    const { lines = [], by = "name" } = payers.of(receipt) ?? {};
    const owners = lines
      .flatMap((line) => tallies[line] ?? [])
      .filter((tally) => (receipt.currency ?? tally.currency) === tally.currency);
    return owners.length > 0 ? { receipt, owners, by } : [];
  });
  // What is for one line comes first, so that what is for several finds only the lines that still owe.
  matched.sort(
    (a, b) => KINDS.indexOf(a.receipt.kind) - KINDS.indexOf(b.receipt.kind) || a.owners.length - b.owners.length,
  );
  for (const { receipt, owners, by } of matched) {
    if (receipt.kind === "back") takeBack(receipt, owners);
    else if (receipt.kind === "failed") for (const tally of owners) tally.reason ??= receipt.reason ?? null;
    // The bank may have booked it in a row of its own that lacks our id.
    else if (receipt.kind === "in" || owners.some((tally) => !tally.amounts.includes(receipt.amount))) {
      share(receipt.amount, owners, by);
    }
  }
  return tallies.map(({ amounts, isReturned, ...tally }) => {
    const received = sumAmounts(amounts);
    const status = statusOf(received, tally.expected, isReturned);
    return { ...tally, received, status, reason: status === "paid" || status === "over" ? null : tally.reason };
  });
}

function talliesOf(expected: readonly PaymentInput[], accountCurrency: string | undefined): Tally[] {
  const problems: { payment: number; message: string }[] = [];
  const tallies = expected.flatMap(({ amount, currency, party, mandate, flaw }, payment): Tally | [] => {
    // A member may be free of dues.
    const isFree = /^0+([.,]0*)?$/.test(amount);
    const money = readPaymentAmount(isFree ? "1" : amount, currency, accountCurrency);
    const problem = flaw ?? ("problem" in money ? money.problem : undefined);
    if (problem) problems.push({ payment, message: problem });
    if ("problem" in money) return [];
    const sums = { expected: isFree ? ZERO : money.amount, received: ZERO, currency: money.currency };
    const who = { iban: party.iban ?? null, mandateId: mandate?.id ?? null };
    return { name: party.name ?? null, ...sums, matchedBy: null, reason: null, ...who, amounts: [], isReturned: false };
  });
  if (problems.length > 0) throw new OrderError(problems, expected, "The list cannot be read");
  return tallies;
}

const owedBy = ({ expected, amounts }: Tally): Amount => subtractAmounts(expected, sumAmounts(amounts));

/** To the line that owes just this much, else to each in turn. The last gets what is left over. */
function share(amount: Amount, owners: readonly Tally[], by: MatchedBy): void {
  const exact = owners.find((tally) => owedBy(tally) === amount);
  const owing = owners.filter((tally) => compareAmounts(owedBy(tally), ZERO) > 0);
  const takers = exact ? [exact] : owing.length > 0 ? owing : owners.slice(0, 1);
  let left = amount;
  for (const tally of takers) {
    const part = tally === takers.at(-1) || compareAmounts(left, owedBy(tally)) < 0 ? left : owedBy(tally);
    if (part === ZERO) continue;
    tally.amounts.push(part);
    left = subtractAmounts(left, part);
    if (!tally.matchedBy || STRENGTH.indexOf(by) > STRENGTH.indexOf(tally.matchedBy)) tally.matchedBy = by;
  }
}

/** A return is for the payment and a fee, so it takes back the largest amounts that fit into it. */
function takeBack({ amount, reason }: Receipt, owners: readonly Tally[]): void {
  const parts = owners.flatMap((tally) => tally.amounts.map((part) => ({ tally, part })));
  const taken = new Set<Tally>();
  let sum = ZERO;
  for (const { tally, part } of parts.sort((a, b) => compareAmounts(b.part, a.part))) {
    if (taken.has(tally) || compareAmounts(addAmounts(sum, part), amount) > 0) continue;
    sum = addAmounts(sum, part);
    tally.amounts.splice(tally.amounts.indexOf(part), 1);
    taken.add(tally);
  }
  // With nothing to take back, it came within a row that does not list its payers.
  for (const tally of taken.size > 0 ? taken : owners.filter(({ amounts }) => amounts.length === 0).slice(0, 1)) {
    Object.assign(tally, { isReturned: true, reason: reason ?? null });
  }
}

function statusOf(received: Amount, expected: Amount, isReturned: boolean): DueStatus {
  const comparison = compareAmounts(received, expected);
  if (comparison >= 0) return comparison === 0 ? "paid" : "over";
  if (received !== ZERO) return "short";
  return isReturned ? "returned" : "missing";
}
