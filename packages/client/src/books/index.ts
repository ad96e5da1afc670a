export type { ReportGrouping, ReportRow, RuleFunction, RuleName, SearchResult, SplitPart } from "@banking-tool/books";
export type { Books, BooksQuery } from "./books.ts";
export { type Categories, type Categorizer, categoryEdit, type UncategorizedRow } from "./categorizer.ts";
export type { AccountHolding } from "./holdings.ts";
export { isJournalFormat, type JournalFormat, type JournalOptions, type JournalResult } from "./journal.ts";
export type { RulesOptions } from "./layered.ts";
export type { RuleTrace, TracedRow } from "./rule-trace.ts";
export { defaultRulesFile } from "./rules-file.ts";
export { applyRules, traceRules, writeJournal } from "./stateless.ts";
