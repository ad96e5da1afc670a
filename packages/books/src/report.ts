import {
  type Amount,
  absoluteAmount,
  addAmounts,
  compareAmounts,
  isNegative,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { isOwnMoney, isSplit, type Line, type Register, withRest } from "./lines.ts";
import { contains, fitsQuery, type RowQuery } from "./search.ts";

export type ReportGrouping = "month" | "category" | "payee";

export interface ReportRow {
  /** The month as `YYYY-MM`, the category or the payee; null for rows without one. */
  key: string | null;
  currency: string | null;
  income: Amount;
  /** Negative, as all money out is. */
  spending: Amount;
  net: Amount;
  count: number;
}

interface Part {
  amount: Amount;
  category?: string;
}

/** Income and spending per currency. Transfers, trades and rows that a rule skips are neither. */
export function report(registers: readonly Register[], by: ReportGrouping, query: RowQuery): ReportRow[] {
  const groups = new Map<string, ReportRow>();
  for (const line of registers.flatMap((register) => register.lines)) {
    if (!isIncomeOrSpending(line) || !fitsQuery(line, query)) continue;
    const counted = new Set<ReportRow>();
    for (const part of partsOf(line.row)) {
      if (isOwnMoney(part.category) || !contains(part.category, query.category)) continue;
      const group = groupFor(groups, keyOf(by, line.row, part), line.row.currency ?? null);
      const side = isSpending(part) ? "spending" : "income";
      group[side] = addAmounts(group[side], part.amount);
      counted.add(group);
    }
    for (const group of counted) group.count++;
  }
  const rows = [...groups.values()].map((group) => ({ ...group, net: addAmounts(group.income, group.spending) }));
  return rows.sort((a, b) => (a.currency ?? "").localeCompare(b.currency ?? "") || compareGroups(by, a, b));
}

function isIncomeOrSpending({ row, skip, transfer }: Line): boolean {
  const action = row.trade?.action ?? "other";
  return !skip && !transfer && (action === "income" || action === "expense" || action === "other");
}

function partsOf(row: Transaction): Part[] {
  return row.items && isSplit(row) ? withRest(row.amount, row.items) : [row];
}

/** A refund booked to an expense lowers spending, as it does in a journal. */
function isSpending({ amount, category = "" }: Part): boolean {
  return /^expenses?(:|$)/i.test(category) || (isNegative(amount) && !/^(income|revenues?)(:|$)/i.test(category));
}

function keyOf(by: ReportGrouping, row: Transaction, part: Part): string | null {
  if (by === "month") return row.date.slice(0, 7);
  return (by === "category" ? part.category : row.payee) ?? null;
}

function groupFor(groups: Map<string, ReportRow>, key: string | null, currency: string | null): ReportRow {
  const id = `${currency} ${key === null ? "" : `:${key}`}`;
  const group = groups.get(id) ?? { key, currency, income: ZERO, spending: ZERO, net: ZERO, count: 0 };
  groups.set(id, group);
  return group;
}

function compareGroups(by: ReportGrouping, a: ReportRow, b: ReportRow): number {
  const bySize = by === "month" ? 0 : compareAmounts(absoluteAmount(b.net), absoluteAmount(a.net));
  return bySize || (a.key ?? "").localeCompare(b.key ?? "");
}
