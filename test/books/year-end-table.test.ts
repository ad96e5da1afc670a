import { expect, it } from "vitest";
import { yearEndTables } from "../../packages/cli/src/commands/books/year-end.ts";
import { openBooks } from "../support/books.ts";

it.each(["Einnahmen", "Income:Einnahmen"])("indents the categories below %s", async (parent) => {
  const { books, deliver } = await openBooks();
  const rows = ["Fest", "Beiträge"].map((name) => [`03-01 20.00 ${name}`, { category: `${parent}:${name}` }]);
  await deliver("bank", rows, { balances: { "12-31": "40.00" } });
  const table = [...yearEndTables(await books.yearEnd(2024, { subtotals: true }))].join("");
  const indentOf = (name) => new RegExp(`^(\\s*)${name}`, "m").exec(table)[1].length;
  expect(["Einnahmen", "Fest", "Beiträge"].map(indentOf)).toEqual([2, 4, 4]);
});
