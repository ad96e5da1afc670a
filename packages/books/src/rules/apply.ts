import { isBankingError } from "@banking-tool/sdk";
import { type Line, type OwnAccount, withCategory } from "../lines.ts";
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
    line.hits.push(rule);
    for (const changes of rule.changes) applyChanges(line, account, withCaptures(changes, captures), rule, complain);
    if (rule.stop) return false;
    if (line.row.payee === before.payee && line.row.purpose === before.purpose) continue;
    places = shortlist.for(line.row).filter((later) => later > place);
    at = -1;
  }
  return true;
}

function withCaptures(changes: Changes, captures: Captures): Changes {
  const fill = (text: string): string => fillCaptures(text, captures).trim();
  const filled = { ...changes };
  for (const field of ["payee", "purpose", "note", "category", "flag"] as const) filled[field] &&= fill(filled[field]);
  for (const field of ["tags", "links"] as const) filled[field] &&= filled[field].map(fill).filter(Boolean);
  filled.split &&= filled.split.map((part) => ({ ...part, category: fill(part.category) }));
  return filled;
}

export function applyChanges(
  line: Line,
  account: OwnAccount,
  changes: Changes,
  rule: RuleName,
  complain: Complain,
): void {
  const row = changes.category === undefined ? { ...line.row } : withCategory(line.row, changes.category || undefined);
  if (changes.category !== undefined) line.categoryBy = changes.category ? "rule" : undefined;
  for (const field of ["payee", "purpose", "note", "flag"] as const) {
    if (changes[field] !== undefined) row[field] = changes[field] || undefined;
  }
  for (const field of ["tags", "links"] as const) {
    const added = changes[field];
    if (added !== undefined) row[field] = added ? [...new Set([...(row[field] ?? []), ...added])] : undefined;
  }
  line.row = row;
  line.skip = changes.skip ?? line.skip;
  line.transfer = changes.transfer ?? line.transfer;
  if (changes.split) split(line, account, changes.split, rule, complain);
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
