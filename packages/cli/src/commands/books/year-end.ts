import { type Amount, accountLabel, type YearEnd, ZERO } from "@banking-tool/client";
import { type Column, tableLines } from "../../table.ts";
import { csvText, labelsOf, rowJson, shown } from "./report-output.ts";

interface Item {
  section: "opening" | "category" | "movement" | "closing";
  name: string;
  amount: Amount | null;
  /** It sums the items below it. */
  isSum?: boolean;
}

export function yearEndJson(year: YearEnd): object {
  const money = (amount: Amount | null): string | null => amount && shown(amount, year);
  return {
    ...year,
    ...Object.fromEntries(
      (["opening", "income", "spending", "closing"] as const).map((sum) => [sum, money(year[sum])]),
    ),
    accounts: year.accounts.map(({ account, opening, closing, from }) => ({
      accountId: account.id,
      accountNumber: account.accountNumber ?? account.iban,
      from,
      opening: money(opening),
      closing: money(closing),
    })),
    categories: year.categories.map((row) => rowJson("category", row)),
    movements: year.movements.map((movement) => ({ ...movement, amount: money(movement.amount) })),
  };
}

function itemsOf(year: YearEnd, indent: string): Item[] {
  const label = labelsOf(year.categories);
  // The section's heading stands in for the line of `Income` or `Expenses`.
  const indented = (row: YearEnd["categories"][number]): string =>
    /^(income|expenses):/i.test(row.key ?? "") ? label(row).replace(/^(?!\u00a0)/, indent) : indent + label(row);
  const categories = (side: "income" | "spending", name: string): Item[] => [
    { section: "category", name, amount: year[side], isSum: true },
    ...year.categories
      .filter((row) => row[side] !== ZERO && !(row.subtotal && /^(income|expenses)$/i.test(row.key ?? "")))
      .map((row): Item => ({ section: "category", name: indented(row), amount: row[side] })),
  ];
  const balances = (section: "opening" | "closing"): Item[] =>
    year.accounts.map((each) => {
      const since = section === "opening" && indent && !each.from.endsWith("-01-01") ? ` (from ${each.from})` : "";
      return { section, name: indent + accountLabel(each.account) + since, amount: each[section] };
    });
  return [
    { section: "opening", name: "Opening balance", amount: year.opening, isSum: true },
    ...balances("opening"),
    ...categories("income", "Income"),
    ...categories("spending", "Spending"),
    ...year.movements.map(({ name, amount }): Item => ({ section: "movement", name, amount })),
    { section: "closing", name: "Closing balance", amount: year.closing, isSum: true },
    ...balances("closing"),
  ];
}

/** The lines of all sections but `closing` add up to those of `closing`. */
export function* yearEndCsv(years: readonly YearEnd[]): Iterable<string> {
  yield "section,name,currency,amount\n";
  for (const year of years) {
    for (const { section, name, amount } of itemsOf(year, "").filter(({ isSum }) => !isSum)) {
      yield `${[section, csvText(name), csvText(year.currency), amount ? shown(amount, year) : ""].join()}\n`;
    }
  }
}

export function* yearEndTables(years: readonly YearEnd[]): Iterable<string> {
  for (const [index, year] of years.entries()) {
    const counts = ({ isSum, section }: Item): boolean => isSum === true || section === "movement";
    const style = (item: Item): "bold" | undefined => (counts(item) ? "bold" : undefined);
    const figure = ({ amount }: Item): string => (amount ? shown(amount, year) : "unknown");
    const columns: Column<Item>[] = [
      { title: `The year ${year.year}`, cell: ({ name }) => name, shrinks: true, style },
      { title: "", cell: (item) => (counts(item) ? "" : figure(item)), right: true },
      { title: year.currency ?? "", cell: (item) => (counts(item) ? figure(item) : ""), right: true, style },
    ];
    if (index > 0) yield "\n";
    yield* tableLines(itemsOf(year, "\u00a0\u00a0"), columns);
  }
}
