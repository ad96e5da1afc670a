import { compareAmounts, compareDays, messageOf, toAmount, toDay } from "@banking-tool/sdk";
import { fields, listOf, mapOf, text, textAs } from "@banking-tool/yaml";
import * as v from "valibot";
import { EXACT_FIELDS, type Match, type MatchField, type Range, TEXT_FIELDS } from "./model.ts";

type Schema<Value> = v.GenericSchema<unknown, Value>;

/** Words that people write for our keys. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  memo: "purpose",
  description: "purpose",
  narration: "purpose",
  comment: "note",
  counterparty: "iban",
  cheque: "check",
  ignore: "skip",
  exclude: "skip",
  drop: "skip",
  if: "match",
  when: "match",
  percent: "share",
  script: "module",
};

export function isMap(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

const pattern = v.pipe(
  text,
  v.rawTransform(({ dataset: { value }, addIssue, NEVER }): string | RegExp => {
    const [, source, flags] = /^\/(.+)\/([gimsu]*)$/s.exec(value) ?? [];
    try {
      return source === undefined ? value : new RegExp(source, flags?.replace("g", ""));
    } catch (error) {
      const advice = "Close each bracket, or put \\ before one that is meant as text.";
      addIssue({ message: `cannot be read: ${messageOf(error)}. ${advice}` });
      return NEVER;
    }
  }),
);

const patterns = v.pipe(listOf(pattern), v.minLength(1, 'has no value. To match rows without one, write "".'));

/** One value, or a range with either of two ends. */
function range<Value>(
  end: Schema<Value>,
  [low, high]: readonly [string, string],
  compare: (left: Value, right: Value) => number,
): Schema<Range<Value>> {
  const one = v.pipe(
    end,
    v.transform((value): Range<Value> => ({ low: value, high: value })),
  );
  const both = v.pipe(
    fields({ [low]: v.optional(end), [high]: v.optional(end) }),
    v.transform((ends): Range<Value> => ({ low: ends[low], high: ends[high] })),
    v.check(
      (ends) => !(ends.low && ends.high && compare(ends.low, ends.high) > 0),
      `has its ${low} beyond its ${high}, so nothing can match. Swap them.`,
    ),
  );
  return v.lazy((input) => (isMap(input) ? both : one));
}

const amount = textAs(toAmount, "an amount like -12.50 or { min: -50, max: -10 }, where money out is negative");
const day = textAs(toDay, "a date like 2024-03-31 or { from: 2024-01-01, to: 2024-03-31 }");
const textFields = Object.fromEntries([...TEXT_FIELDS, ...EXACT_FIELDS].map((field) => [field, v.optional(patterns)]));

const conditions = fields(
  {
    ...textFields,
    columns: v.optional(mapOf(patterns)),
    amount: v.optional(range(amount, ["min", "max"], compareAmounts)),
    date: v.optional(range(day, ["from", "to"], compareDays)),
  },
  SYNONYMS,
);

/** Groups are counted through the conditions in the order in which they are written. */
export const matchSchema: Schema<Match> = v.lazy((input) => {
  const written = Object.keys(isMap(input) ? Object(input) : {});
  const inOrder = v.transform(({ amount, date, columns = {}, ...texts }: v.InferOutput<typeof conditions>): Match => {
    const all: Match["fields"] = [
      ...Object.entries(texts as Record<string, (string | RegExp)[]>).map(([field, patterns]) => ({
        field: field as MatchField,
        patterns,
      })),
      ...Object.entries(columns).map(([column, patterns]) => ({ field: "columns" as const, column, patterns })),
    ];
    return { amount, date, fields: all.sort((a, b) => written.indexOf(a.field) - written.indexOf(b.field)) };
  });
  return v.pipe(conditions, inOrder);
});

/** What a rule without a name goes by: the first thing that it looks for. */
export function summaryOf({ fields: [first] }: Match): string | undefined {
  return first && `${first.column ?? first.field}: ${first.patterns[0] || '""'}`;
}

/** The numbers and names of the groups that a match can capture. */
export function groupsOf(match: Match): Set<string> {
  const names: string[] = [];
  let count = 0;
  for (const { patterns } of match.fields) {
    // With an empty alternative, an expression matches nothing at all and so shows its groups.
    const probes = patterns.map((each) =>
      typeof each === "string" ? null : new RegExp(`${each.source}|`, each.flags).exec(""),
    );
    count += Math.max(...probes.map((probe) => (probe?.length ?? 1) - 1));
    names.push(...probes.flatMap((probe) => Object.keys(probe?.groups ?? {})));
  }
  return new Set([...names, ...Array.from({ length: count }, (_, index) => String(index + 1))]);
}
