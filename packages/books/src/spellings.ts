import { compareDays, type Day, type Entry } from "@banking-tool/sdk";
import type { Line, Register } from "./lines.ts";

/** Gives the user's categories that differ only in their capitals one spelling: that of the earliest row. */
export function unifySpellings(registers: readonly Register[]): void {
  const firstDays = new Map<string, Day>();
  const isUsers = ({ categoryBy }: Line): boolean => categoryBy !== undefined && categoryBy !== "bank";
  const lines = ([] as Line[]).concat(...registers.map((register) => register.lines.filter(isUsers)));
  for (const { row } of lines) {
    for (const { category } of row.items ? [row, ...row.items] : [row]) {
      if (!category) continue;
      const first = firstDays.get(category);
      if (!first || row.date < first) firstDays.set(category, row.date);
    }
  }
  const spellings = new Map<string, string>();
  for (const [category] of [...firstDays].sort(([, a], [, b]) => compareDays(a, b))) {
    if (!spellings.has(category.toLowerCase())) spellings.set(category.toLowerCase(), category);
  }
  if (spellings.size === firstDays.size) return;
  const respelled = <T extends Entry>(entry: T): T =>
    entry.category ? { ...entry, category: spellings.get(entry.category.toLowerCase()) } : entry;
  for (const line of lines) {
    const row = respelled(line.row);
    line.row = row.items ? { ...row, items: row.items.map(respelled) } : row;
  }
}
