import { type Amount, absoluteAmount, subtractAmounts, ZERO } from "@banking-tool/sdk";
import type { MoneyReader } from "../apply/money-reader.ts";
import type { Entry, Layout, Reading } from "../apply/reading.ts";
import { columnReference } from "../infer/survey.ts";
import { ask } from "../questions.ts";
import { agrees, movedIn, stepsOf } from "./running-balance.ts";
import type { Ledger } from "./summary-rows.ts";

/** Some banks show a fee that is part of the amount, and others one that comes on top. The balance tells which. */
export function settleFees(ledgers: readonly Ledger[], layout: Layout, money: MoneyReader, reading: Reading): void {
  const [column] = layout.columns.fee ?? [];
  if (column === undefined) return;
  const feeOf = ({ row }: Entry): Amount => absoluteAmount(money.figureIn(row, layout.columns.fee) ?? ZERO);
  const charged = ledgers.flatMap(({ entries }) => entries.filter((entry) => feeOf(entry) !== ZERO));
  const [first] = charged;
  if (!first) return;
  const steps = ledgers
    .flatMap(({ entries, figures }) => stepsOf(entries, figures.find(({ label }) => label === "opening")?.amount))
    .filter((step) => feeOf(step.entry) !== ZERO);
  const onTop = steps.filter((step) => step.change === subtractAmounts(movedIn(step), feeOf(step.entry))).length;
  const included = steps.filter(agrees).length;
  const name = columnReference(layout.all, column);
  if (!reading.profile.columns?.fee) {
    if (onTop === included) throw whichFee(first, feeOf(first), name);
    const field = onTop > included ? "fee" : "includedFee";
    reading.proved.columns = { [field]: name };
  }
  for (const entry of charged) {
    const { transaction } = entry;
    transaction.fee = feeOf(entry);
    if (reading.profile.columns?.fee || onTop > included || !money.hasAmount(entry.row)) {
      transaction.amount = subtractAmounts(transaction.amount, transaction.fee);
    }
  }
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
