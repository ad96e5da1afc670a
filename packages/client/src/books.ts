import { rulesFileIn } from "@banking-tool/books";
import { dataFolder } from "./places.ts";

export type {
  AccountBalance,
  AccountHolding,
  BalanceQuery,
  Books,
  BooksQuery,
  Categories,
  Categorizer,
  CategorizerOptions,
  ContextFilter,
  Debt,
  ExportRequest,
  ExportResult,
  Form,
  FormField,
  Forms,
  FormValues,
  FoundRow,
  JournalFormat,
  JournalOptions,
  JournalResult,
  Movement,
  NetWorth,
  NewRule,
  PriceFilter,
  Prices,
  Recurring,
  ReportGrouping,
  ReportQuery,
  ReportRow,
  RowChanges,
  RuleFunction,
  RuleHit,
  RuleName,
  RulesOptions,
  RuleTrace,
  SearchPage,
  SearchResult,
  SplitPart,
  SuppliedDetails,
  TracedRow,
  Transfer,
  TransferSide,
  UncategorizedRow,
  Undo,
  YearEnd,
  YearEndAccount,
  YearEndOptions,
} from "@banking-tool/books";
export { categoryEdit, narrowContext, netWorth, supplyDetails, traceRules, worthOverTime } from "@banking-tool/books";
export type { DayBalance, HoldingReport, Price, RowEdit } from "@banking-tool/core";

/** The data folder's `rules.yaml`, if there is one. */
export function defaultRulesFile(home?: string): string | undefined {
  return rulesFileIn(dataFolder(home));
}
