import type {
  AccountHolding,
  Banking,
  Debt,
  Recurring,
  ReportGrouping,
  ReportQuery,
  ReportRow,
  YearEnd,
} from "@banking-tool/client";

export interface ReportCalls {
  /** The day of the newest row, so that reports open on a year that has any. */
  lastDay(): Promise<string | undefined>;
  report(input: { by: ReportGrouping; query: ReportQuery }): Promise<ReportRow[]>;
  recurring(): Promise<Recurring[]>;
  holdings(): Promise<AccountHolding[]>;
  owed(): Promise<Debt[]>;
  yearEnd(input: { year: number }): Promise<YearEnd[]>;
}

export function reportCalls({ books }: Banking): ReportCalls {
  return {
    lastDay: async () => (await books.page({}, { limit: 1 })).rows[0]?.row.date,
    report: ({ by, query }) => books.report(by, query),
    recurring: () => books.recurring(),
    holdings: () => books.holdings(),
    owed: () => books.owed(),
    yearEnd: ({ year }) => books.yearEnd(year),
  };
}
