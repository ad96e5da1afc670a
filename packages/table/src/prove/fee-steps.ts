import { type Amount, addAmounts, subtractAmounts, sumAmounts } from "@banking-tool/sdk";
import type { Entry } from "../apply/reading.ts";
import { agrees, inBookingOrder, movedIn, stepsOf } from "./running-balance.ts";
import { openingOf } from "./signs.ts";
import type { Ledger } from "./summary-rows.ts";

/** A row's fee, and how it is read for now. */
export interface Charge {
  entry: Entry;
  fee: Amount;
  /** The amount with no fee deducted. */
  written: Amount;
  /** The amount before the table's signs were settled. */
  assumed: Amount;
  isOnTop: boolean;
  /** The row has no amount but its fee. */
  isAlone: boolean;
  /** It is in the column for `fee`, and not in one for `includedFee`. */
  isInFeeColumn: boolean;
}

/** `gap`: neither reading fits. `doubtful`: the unexpected one fits, but beside a gap, as with rows out of order. */
export type Finding = "on top" | "included" | "gap" | "doubtful";

/** What the running balance shows of each fee that lies between two balances. */
export function findFees(charges: readonly Charge[], chains: readonly Ledger[]): Map<Charge, Finding> {
  const findings = new Map<Charge, Finding>();
  for (const chain of chains) {
    const steps = feeStepsOf(charges, chain);
    steps.forEach(({ within, found, fitsAsRead }, at) => {
      const isBesideGap = steps[at - 1]?.found === "gap" || steps[at + 1]?.found === "gap";
      for (const charge of within)
        findings.set(charge, found !== "gap" && !fitsAsRead && isBesideGap ? "doubtful" : found);
    });
  }
  return findings;
}

/** The rows of several accounts as one chain, if one running balance leads through them all. */
export function sharedChain(charges: readonly Charge[], ledgers: readonly Ledger[]): Ledger | undefined {
  const [first, second] = ledgers;
  if (!first || !second || ledgers.some(({ currency }) => currency !== first.currency)) return undefined;
  const rows = ledgers.flatMap(({ entries }) => entries).sort((a, b) => a.row.line - b.row.line);
  const chain = { currency: first.currency, entries: inBookingOrder(rows), figures: [] };
  const steps = feeStepsOf(charges, chain);
  return steps.length > 0 && steps.every(({ found }) => found !== "gap") ? chain : undefined;
}

interface FeeStep {
  within: Charge[];
  found: Finding;
  fitsAsRead: boolean;
}

function feeStepsOf(charges: readonly Charge[], chain: Ledger): FeeStep[] {
  const byEntry = new Map(charges.map((charge) => [charge.entry, charge]));
  const before = new Map<Entry, Charge[]>();
  let since: Charge[] = [];
  for (const entry of chain.entries) {
    const charge = byEntry.get(entry);
    if (charge && entry.transaction.status === "booked") since.push(charge);
    if (!entry.transaction.runningBalance) continue;
    before.set(entry, since);
    since = [];
  }
  return stepsOf(chain.entries, openingOf(chain)).map((step) => {
    const within = before.get(step.entry) ?? [];
    const deducted = within.map(({ written, entry }) => subtractAmounts(written, entry.transaction.amount));
    const included = addAmounts(movedIn(step), sumAmounts(deducted));
    const onTop = subtractAmounts(included, sumAmounts(within.map(({ fee }) => fee)));
    const found = step.change === included ? "included" : step.change === onTop ? "on top" : "gap";
    return { within, found, fitsAsRead: agrees(step) };
  });
}
