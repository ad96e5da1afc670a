import {
  type Amount,
  compareAmounts,
  compareDays,
  type Day,
  messageOf,
  quote,
  toAmount,
  toDay,
} from "@banking-tool/sdk";
import { EXACT_FIELDS, type Match, type Range, TEXT_FIELDS } from "./model.ts";
import type { YamlReader } from "./yaml-reader.ts";

interface Scale<Value> {
  name: string;
  ends: readonly [low: string, high: string];
  read(text: string): Value | undefined;
  compare(left: Value, right: Value): number;
  advice: string;
}

const AMOUNTS: Scale<Amount> = {
  name: "amount",
  ends: ["min", "max"],
  read: toAmount,
  compare: compareAmounts,
  advice: "Write it like -12.50 or { min: -50, max: -10 }: money out is negative.",
};

const DAYS: Scale<Day> = {
  name: "date",
  ends: ["from", "to"],
  read: toDay,
  compare: compareDays,
  advice: "Write it like 2024-03-31 or { from: 2024-01-01, to: 2024-03-31 }.",
};

export function readMatch(yaml: YamlReader, node: unknown): Match {
  const match: Match = { fields: [] };
  for (const [field, value] of yaml.fields(node, "match", [...TEXT_FIELDS, ...EXACT_FIELDS, "amount", "date"])) {
    if (field === "amount") match.amount = readRange(yaml, value, AMOUNTS);
    else if (field === "date") match.date = readRange(yaml, value, DAYS);
    else {
      const patterns = yaml.items(value).map((item) => readPattern(yaml, item, field));
      if (patterns.length === 0) yaml.fail(value, `${field} has no value. To match rows without one, write "".`);
      match.fields.push({ field, patterns });
    }
  }
  return match;
}

function readPattern(yaml: YamlReader, node: unknown, field: string): string | RegExp {
  const text = yaml.text(node, field);
  const [, source, flags] = /^\/(.+)\/([gimsu]*)$/s.exec(text) ?? [];
  if (source === undefined) return text;
  try {
    return new RegExp(source, flags?.replace("g", ""));
  } catch (error) {
    return yaml.fail(node, `${messageOf(error)}. Close each bracket, or put \\ before one that is meant as text.`);
  }
}

function readRange<Value>(yaml: YamlReader, node: unknown, scale: Scale<Value>): Range<Value> {
  const read = (end: unknown): Value | undefined => {
    if (end === undefined) return undefined;
    const text = yaml.text(end, scale.name);
    return scale.read(text) ?? yaml.fail(end, `${quote(text)} is no ${scale.name}. ${scale.advice}`);
  };
  if (!yaml.isMap(node)) return { low: read(node), high: read(node) };
  const ends = yaml.fields(node, scale.name, scale.ends);
  const [low, high] = scale.ends.map((end) => read(ends.get(end)));
  if (low && high && scale.compare(low, high) > 0) {
    yaml.fail(node, `${scale.ends[0]} ${low} is beyond ${scale.ends[1]} ${high}, so nothing can match. Swap them.`);
  }
  return { low, high };
}

/** What a rule without a name goes by: the first thing that it looks for. */
export function summaryOf({ fields: [first] }: Match): string | undefined {
  return first && `${first.field}: ${first.patterns[0] || '""'}`;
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
