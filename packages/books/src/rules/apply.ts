import { isBankingError } from "@banking-tool/sdk";
import { copyOf, type Line, type OwnAccount, withCategory } from "../lines.ts";
import { splitRow } from "./columns.ts";
import { type Captures, fillCaptures, matchRow } from "./match.ts";
import type { Changes, RuleName, SplitPart } from "./model.ts";
import type { Shortlist } from "./shortlist.ts";

/** Hears that a rule could not do all that it says. */
export type Complain = (rule: RuleName, line: Line, reason: string) => void;

/** Runs the rules over the line, in order. Returns false if one of them said `stop`. */
export function runRules(shortlist: Shortlist, line: Line, account: OwnAccount, complain: Complain): boolean {
  let places = shortlist.for(line.row);
  for (let at = 0; at < places.length; at++) {
    const place = places[at] ?? 0;
    const rule = shortlist.rules[place];
    const before = line.row;
    const captures = rule && matchRow(rule.match, before, account);
    if (!captures) continue;
    line.hits = line.hits.length === 0 ? [rule] : [...line.hits, rule];
    for (const changes of rule.changes) applyChanges(line, account, withCaptures(changes, captures), rule, complain);
    if (rule.stop) return false;
    if (line.row.payee === before.payee && line.row.purpose === before.purpose) continue;
    places = shortlist.for(line.row).filter((later) => later > place);
    at = -1;
  }
  return true;
}

const withoutCaptures = new WeakMap<Changes, Changes>();

function withCaptures(changes: Changes, captures: Captures): Changes {
  const known = captures.size === 0 && withoutCaptures.get(changes);
  if (known) return known;
  const fill = (text: string): string => fillCaptures(text, captures).trim();
  const filled = { ...changes };
  for (const field of ["payee", "purpose", "note", "category", "flag"] as const) filled[field] &&= fill(filled[field]);
  for (const field of ["tags", "links"] as const) filled[field] &&= filled[field].map(fill).filter(Boolean);
  filled.split &&= filled.split.map((part) => ({ ...part, category: fill(part.category) }));
  if (captures.size === 0) withoutCaptures.set(changes, filled);
  return filled;
}

export function applyChanges(
  line: Line,
  account: OwnAccount,
  changes: Changes,
  rule: RuleName,
  complain: Complain,
): void {
  const row = changes.category === undefined ? copyOf(line.row) : withCategory(line.row, changes.category || undefined);
  if (changes.category !== undefined) line.categoryBy = changes.category ? "rule" : undefined;
  const { payee, purpose, note, flag, tags, links } = changes;
  if (payee !== undefined) row.payee = payee || undefined;
  if (purpose !== undefined) row.purpose = purpose || undefined;
  if (note !== undefined) row.note = note || undefined;
  if (flag !== undefined) row.flag = flag || undefined;
  if (tags !== undefined) row.tags = joined(row.tags, tags);
  if (links !== undefined) row.links = joined(row.links, links);
  line.row = row;
  if (changes.skip !== undefined) line.skip = changes.skip;
  if (changes.transfer !== undefined) line.transfer = changes.transfer;
  if (changes.split) split(line, account, changes.split, rule, complain);
}

function joined(present: readonly string[] = [], added: readonly string[] | null): string[] | undefined {
  return added ? [...new Set([...present, ...added])] : undefined;
}

function split(
  line: Line,
  { statement }: OwnAccount,
  parts: readonly SplitPart[],
  rule: RuleName,
  complain: Complain,
): void {
  try {
    line.row = { ...line.row, category: undefined, items: splitRow(line.row, statement, parts) };
    line.categoryBy = "rule";
  } catch (error) {
    if (!isBankingError(error)) throw error;
    complain(rule, line, `was not split: ${error.message}`);
  }
}
