import { rulesFileIn } from "@banking-tool/books";
import { dataFolder } from "./places.ts";

export type {
  AccountHolding,
  Books,
  BooksQuery,
  Categories,
  Categorizer,
  JournalFormat,
  JournalOptions,
  JournalResult,
  ReportGrouping,
  ReportRow,
  RuleFunction,
  RuleName,
  RulesOptions,
  RuleTrace,
  SearchResult,
  SplitPart,
  TracedRow,
  UncategorizedRow,
} from "@banking-tool/books";
export { applyRules, categoryEdit, isJournalFormat, traceRules, writeJournal } from "@banking-tool/books";

/** The data folder's `rules.yaml`, if there is one. */
export function defaultRulesFile(home?: string): string | undefined {
  return rulesFileIn(dataFolder(home));
}
