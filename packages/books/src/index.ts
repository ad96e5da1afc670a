import type { Rules } from "./rules/model.ts";
import type { NewRule } from "./rules/save.ts";

export { withCardType } from "./cards.ts";
export { Guesser } from "./guess.ts";
export { layOver, withEdits } from "./layers.ts";
export { isSplit, type Line, type Register } from "./lines.ts";
export { markReinvestments } from "./reinvestments.ts";
export { type ReportGrouping, type ReportRow, report } from "./report.ts";
export { namesAccount } from "./rules/match.ts";
export type { RuleFunction, RuleName, Rules, SplitPart } from "./rules/model.ts";
export type { NewRule } from "./rules/save.ts";
export { splitAmount } from "./rules/split.ts";
export { withRunningBalances } from "./running-balances.ts";
export { type RowQuery, type SearchResult, search } from "./search.ts";
export { markTransfers } from "./transfers/mark.ts";

// These two load the YAML library, which a run without rules should not wait for.

/** Throws a `FormatError` with the line of the first mistake and its likely fix. */
export async function parseRules(text: string, file: string): Promise<Rules> {
  return (await import("./rules/parse.ts")).parseRules(text, file);
}

/** The text of a valid rules file with one more rule. */
export async function withRule(text: string, rule: NewRule): Promise<string> {
  return (await import("./rules/save.ts")).withRule(text, rule);
}
