import { type Amount, absoluteAmount, negateAmount, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { MoneyReader } from "../apply/money-reader.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { columnReference } from "../infer/survey.ts";
import { ask } from "../questions.ts";
import { type Charge, type Finding, findFees, sharedChain } from "./fee-steps.ts";
import { agrees, movedIn, stepsOf } from "./running-balance.ts";
import { openingOf } from "./signs.ts";
import type { Ledger } from "./summary-rows.ts";

/**
 * Some banks show a fee that is part of the amount, and others one that comes on top. This takes the likelier
 * reading, so that signs and totals can be judged. Then `proveFees` holds it against the balance.
 */
export function assumeFees(ledgers: readonly Ledger[], layout: Layout, money: MoneyReader, reading: Reading): Charge[] {
  const { columns } = layout;
  if (!columns.fee?.length && !columns.includedFee?.length) return [];
  const feeOf = ({ row }: Entry): Amount => absoluteAmount(money.figureIn(row, columns.fee) ?? ZERO);
  const steps = ledgers
    .flatMap((ledger) => stepsOf(ledger.entries, openingOf(ledger)))
    .filter((step) => feeOf(step.entry) !== ZERO);
  const onTop = steps.filter((step) => step.change === subtractAmounts(movedIn(step), feeOf(step.entry))).length;
  const seemsOnTop = !!reading.profile.columns?.fee || onTop > steps.filter(agrees).length;
  return ledgers
    .flatMap(({ entries }) => entries)
    .flatMap((entry) => {
      const { transaction } = entry;
      const isInFeeColumn = feeOf(entry) !== ZERO;
      const fee = isInFeeColumn ? feeOf(entry) : transaction.fee;
      if (!fee) return [];
      const [written, isAlone] = [transaction.amount, !money.hasAmount(entry.row)];
      const isOnTop = isInFeeColumn && (seemsOnTop || isAlone);
      transaction.fee = fee;
      if (isOnTop) transaction.amount = subtractAmounts(written, fee);
      return { entry, fee, written, assumed: transaction.amount, isOnTop, isAlone, isInFeeColumn };
    });
}

/** Gives each fee the reading that its balance shows, whatever a profile says. The signs must be settled by now. */
export function proveFees(charges: Charge[], ledgers: readonly Ledger[], layout: Layout, reading: Reading): void {
  for (const charge of charges) {
    if (charge.entry.transaction.amount !== charge.assumed) charge.written = negateAmount(charge.written);
    book(charge, charge.isOnTop);
  }
  const open = charges.filter(({ isAlone }) => !isAlone);
  const shared = layout.columns.balance && sharedChain(open, ledgers);
  settleFees(open, shared ? [shared] : ledgers, layout, reading);
  if (!shared || ledgers.every(({ entries }) => stepsOf(entries).every(agrees))) return;
  reading.input.explain("Balances: those of all accounts together, so they are not kept");
  for (const { transaction } of shared.entries) delete transaction.runningBalance;
}

function settleFees(open: readonly Charge[], chains: readonly Ledger[], layout: Layout, reading: Reading): void {
  if (open.length === 0) return;
  const findings = findFees(open, chains);
  const shown = new Set([...findings.values()].filter((found) => found === "on top" || found === "included"));
  const { profile, remembered, input } = reading;
  const answers = { ...remembered.columns, ...input.options.columns };
  const isAnswered = "fee" in answers || "includedFee" in answers;
  const rows = new Set(chains.flatMap(({ entries }) => entries));
  for (const charge of open.filter(({ entry }) => rows.has(entry))) {
    const { entry, fee, isInFeeColumn } = charge;
    const column = columnReference(layout.all, layout.columns[isInFeeColumn ? "fee" : "includedFee"]?.[0] ?? 0);
    const found = findings.get(charge);
    const isOnTop = comesOnTop(charge, found, shown, !isInFeeColumn || !!profile.columns?.fee);
    if (isOnTop === undefined && !isAnswered) {
      book(charge, false);
      throw whichFee(entry, fee, column);
    }
    if (isOnTop === undefined) continue;
    if (isOnTop !== charge.isOnTop) {
      const how = isOnTop ? "comes on top of" : "is part of";
      input.explain(`Line ${entry.row.line}: the fee ${how} the amount, by the running balance`);
    }
    book(charge, isOnTop);
    if (isInFeeColumn && !profile.columns?.fee && shown.size === 1)
      reading.proved.columns = { [isOnTop ? "fee" : "includedFee"]: column };
  }
}

/** Undefined where it takes the user's word. `isNamed`: a profile or the columns' names say how fees are meant. */
function comesOnTop(
  { isOnTop }: Charge,
  found: Finding | undefined,
  shown: ReadonlySet<Finding>,
  isNamed: boolean,
): boolean | undefined {
  if (found === "on top" || found === "included") return found === "on top";
  if (found === "doubtful" || shown.size > 1) return undefined;
  if (shown.size === 1) return shown.has("on top");
  // A jump at the fee's own row may be a missing row, but nothing confirms what would be deducted.
  return isNamed && !(found === "gap" && isOnTop) ? isOnTop : undefined;
}

function book({ entry, written, fee }: Charge, isOnTop: boolean): void {
  entry.transaction.amount = isOnTop ? subtractAmounts(written, fee) : written;
}

export function whichFee({ row, transaction }: Entry, fee: Amount, column: string): Error {
  return ask("ambiguous-fee", {
    reason: `nothing tells whether the fee of ${fee} is part of the amount ${transaction.amount}.`,
    text: `Is the fee of ${fee} part of the amount ${transaction.amount}?`,
    choices: [
      ["it is part of it", { columns: { includedFee: column } }],
      ["it comes on top", { columns: { fee: column } }],
    ],
    line: row.line,
  });
}
