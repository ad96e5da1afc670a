import { rulesFileIn } from "@banking-tool/books";
import { dataFolder } from "./places.ts";

export type {
  AccountHolding,
  Books,
  BooksQuery,
  Categories,
  Categorizer,
  ExportRequest,
  ExportResult,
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
export { categoryEdit, traceRules } from "@banking-tool/books";
export { encodePieces } from "@banking-tool/sdk";

/** The data folder's `rules.yaml`, if there is one. */
export function defaultRulesFile(home?: string): string | undefined {
  return rulesFileIn(dataFolder(home));
}
