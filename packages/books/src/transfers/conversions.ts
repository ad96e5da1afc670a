import { absoluteAmount, addDays, isNegative } from "@banking-tool/sdk";
import { addTo } from "../groups.ts";
import { movedBy } from "../lines.ts";
import { type Clue, type Side, textOf } from "./evidence.ts";
import { link } from "./pair.ts";
import { CONVERSION } from "./wording.ts";

/** Between two banks, the other currency arrives some days later. */
const TRANSIT_DAYS = [0, 1, 2, 3];

const REASON = "is called a conversion";

/** Pairs money that left in one currency with what arrived for it in another. */
export function markConversions(sides: readonly Side[]): void {
  const isKnown = ({ line }: Side): boolean => line.original.ownMoney === "conversion";
  for (const { line } of sides.filter(isKnown)) Object.assign(line, { transfer: true, evidence: REASON });
  if (sides.every(({ line }) => line.row.currency === sides[0]?.line.row.currency)) return;
  // Where the reader did not know it for one, a row is a conversion only together with its other side.
  const converting = sides.filter((side) => isKnown(side) || CONVERSION.test(textOf(side.line.original)));
  pair(converting, [0], ({ line: { original } }) => [
    ...reference(original.externalId),
    ...reference(original.bankReference),
  ]);
  pair(converting, [0], sums);
  pair(converting, [0], ({ line }) => [{ key: `text ${textOf(line.original)}`, reason: REASON }]);
  pair(converting, TRANSIT_DAYS, currencies);
  const declared = sides.filter(({ line }) => line.transfer);
  pair(declared, TRANSIT_DAYS, sums);
}

/** Each side names the other's currency. */
function currencies({ line }: Side): Clue[] {
  const named = textOf(line.original).match(/\b[A-Z]{3}\b/g) ?? [];
  return named.map((code) => ({ key: [code, line.row.currency].sort().join(), reason: `${REASON} with ${code}` }));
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
  const codes = new Set(open.map(({ line }) => line.row.currency));
  if (codes.size < 2) return;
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
      const others = [...codes].filter((currency) => currency !== debit.line.row.currency);
      for (const { key, reason } of cluesOf(debit)) {
        for (const currency of others) {
          const found = debit.line.partner ? undefined : take(`${day} ${currency} ${key}`);
          if (found) link(debit, reason, found.credit, found.reason);
        }
      }
    }
  }
}
