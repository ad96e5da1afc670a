import { guard } from "@banking-tool/table";

/** Rows as CSV in which no cell can run as a formula. */
export function csvText(rows: readonly (readonly string[])[], separator: string, { quoteAll = false } = {}): string {
  const spell = (cell: string): string => {
    const text = guard(cell);
    return quoteAll || /[",;\t|\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  };
  return rows.map((row) => `${row.map(spell).join(separator)}\n`).join("");
}
