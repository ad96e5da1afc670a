import { absoluteAmount, addDays, isNegative } from "@banking-tool/sdk";
import { addTo } from "../groups.ts";
import { movedBy } from "../lines.ts";
import type { Clue, Side } from "./evidence.ts";
import { link } from "./pair.ts";

/** Between two banks, the other currency arrives some days later. */
const TRANSIT_DAYS = [0, 1, 2, 3];

/** Pairs money that left in one currency with what arrived for it in another. */
export function markConversions(sides: readonly Side[]): void {
  const converting = sides.filter(({ line }) => line.original.ownMoney === "conversion");
  for (const { line } of converting) Object.assign(line, { transfer: true, evidence: "is called a conversion" });
  pair(converting, [0], ({ line: { original } }) => [
    ...reference(original.externalId),
    ...reference(original.bankReference),
  ]);
  pair(converting, [0], sums);
  pair(converting, [0], ({ line: { original } }) => [
    { key: `text ${original.payee} ${original.purpose} ${original.type}`, reason: "is called a conversion" },
  ]);
  const declared = sides.filter(({ line }) => line.transfer);
  pair(declared, TRANSIT_DAYS, sums);
}

function reference(id: string | undefined): Clue[] {
  return id ? [{ key: `id ${id}`, reason: `is a conversion with the reference ${id}` }] : [];
}

/** Either side may say what the other's amount is. */
function sums({ line }: Side): Clue[] {
  const { amount, currency, foreign } = line.row;
  const [here, there] = isNegative(amount) ? ["left", "arrived"] : ["arrived", "left"];
  const own = [amount, movedBy(line)].map((each) => `${here} ${absoluteAmount(each)} ${currency}`);
  const other =
    foreign && foreign.currency !== currency && `${there} ${absoluteAmount(foreign.amount)} ${foreign.currency}`;
  return [
    ...(other ? [{ key: other, reason: "names the amount in the other currency" }] : []),
    ...own.map((key) => ({ key, reason: line.evidence ?? "has that amount" })),
  ];
}

function pair(sides: readonly Side[], transits: readonly number[], cluesOf: (side: Side) => Clue[]): void {
  const open = sides.filter(({ line }) => !line.partner && line.row.currency);
  const currencies = new Set(open.map(({ line }) => line.row.currency));
  if (currencies.size < 2) return;
  const credits = new Map<string, { credit: Side; reason: string }[]>();
  for (const credit of open.filter(({ line }) => !isNegative(line.row.amount)).reverse()) {
    const { date, currency } = credit.line.row;
    for (const { key, reason } of cluesOf(credit)) addTo(credits, `${date} ${currency} ${key}`, { credit, reason });
  }
  const take = (key: string): { credit: Side; reason: string } | undefined => {
    const waiting = credits.get(key) ?? [];
    while (waiting.at(-1)?.credit.line.partner) waiting.pop();
    return waiting.pop();
  };
  const debits = open.filter(({ line }) => isNegative(line.row.amount));
  for (const transit of transits) {
    for (const debit of debits) {
      const day = addDays(debit.line.row.date, transit);
      const others = [...currencies].filter((currency) => currency !== debit.line.row.currency);
      for (const { key, reason } of cluesOf(debit)) {
        for (const currency of others) {
          const found = debit.line.partner ? undefined : take(`${day} ${currency} ${key}`);
          if (found) link(debit, reason, found.credit, found.reason);
        }
      }
    }
  }
}
