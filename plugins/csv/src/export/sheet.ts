import {
  BankingError,
  type Context,
  oneLine,
  quote,
  type Statement,
  subtractAmounts,
  sumAmounts,
  type Transaction,
  withItemsInPurpose,
  ZERO,
} from "@banking-tool/sdk";
import { guard } from "@banking-tool/table";

export interface SheetColumn {
  title: string;
  /** Dates and amounts are written as they are; all else is guarded against formulas. */
  literal?: boolean;
  cell(row: Transaction, account: Statement): string | undefined;
}

/** How rows are laid out in an exported file. */
export interface Sheet {
  columns: SheetColumn[];
  separator: string;
  quoteAll: boolean;
  header: boolean;
  /** Whether a pending row can be told from a booked one. */
  marksPending: boolean;
  /** Whether a split row takes a line for each part, so that a spreadsheet can sum by category. */
  listsParts?: boolean;
  /** Columns of fixed widths, in place of a separator. */
  widths?: number[];
}

export function* writeSheet(context: Context, sheet: Sheet): Iterable<string> {
  const titles = sheet.columns.map(({ title }, index) => safeText(title).slice(0, sheet.widths?.[index]));
  if (sheet.header) yield line(titles, sheet);
  for (const account of context.accounts) {
    for (const row of linesIn(account, sheet)) {
      if (row.status === "pending" && !sheet.marksPending) continue;
      const cells = sheet.columns.map((column) => {
        const cell = column.cell(row, account) ?? "";
        return column.literal || cell === "" ? cell : safeText(cell);
      });
      yield line(cells, sheet);
    }
  }
}

function* linesIn({ transactions }: Statement, sheet: Sheet): Iterable<Transaction> {
  for (const row of transactions) {
    if (row.items) yield* linesOf(row, sheet);
    else yield row;
  }
}

function linesOf(row: Transaction, { listsParts }: Sheet): Transaction[] {
  const { items } = row;
  if (!items?.some(({ category }) => category)) return [withItemsInPurpose(row)];
  if (!listsParts) return [{ ...row, category: items.flatMap(({ category }) => category ?? []).join("\n") }];
  const rest = subtractAmounts(row.amount, sumAmounts(items.map(({ amount }) => amount)));
  const parts = rest === ZERO ? items : items.concat({ amount: rest });
  return parts.map(({ amount, category, payee = row.payee, purpose = row.purpose }, index) => {
    const runningBalance = index === parts.length - 1 ? row.runningBalance : undefined;
    return { ...row, amount, category, payee, purpose, runningBalance, foreign: undefined };
  });
}

function safeText(text: string): string {
  return guard(oneLine(text).trim());
}

function line(cells: readonly string[], sheet: Sheet): string {
  const { widths, separator } = sheet;
  if (!widths) return `${cells.map((cell, index) => quoted(cell, index, sheet)).join(separator)}\n`;
  return `${widths.map((width, index) => fitted(cells[index] ?? "", width, sheet.columns[index])).join("")}\n`;
}

// Text with any usual separator is quoted, since a spreadsheet may split at another than ours.
function quoted(cell: string, index: number, { quoteAll, separator, columns }: Sheet): string {
  if (cell === "") return quoteAll ? '""' : "";
  const needed = quoteAll || cell.includes(separator) || (!columns[index]?.literal && /[",;]/.test(cell));
  return needed ? `"${cell.includes('"') ? cell.replaceAll('"', '""') : cell}"` : cell;
}

function fitted(cell: string, width: number, column: SheetColumn | undefined): string {
  if (cell.length <= width || !column?.literal) return cell.slice(0, width).padEnd(width);
  throw new BankingError(
    "column-too-narrow",
    `${quote(cell)} does not fit the profile's column of ${width}. Widen it.`,
  );
}
