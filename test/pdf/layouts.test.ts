import { expect, it } from "vitest";
import { pdfOf, widthOf } from "../support/pdf.mjs";
import { decimal, layoutFor, printedStatement } from "../support/printed-statements.mjs";
import { inventStatement } from "../support/table-layouts.ts";
import { readPdf, readPrinted } from "./support.ts";

const LAYOUTS = Number(process.env.LAYOUT_SEEDS ?? 200);
const seeds = (count) => Array.from({ length: count }, (_, index) => index * 7 + 1);

/** Whether it was read. What is read must be right. */
async function isRead(seed, statement, read) {
  const about = `seed ${seed}: ${JSON.stringify(layoutFor(seed))}`;
  const context = await read(statement.pages).catch((error) => {
    expect(error.code, `${about}: ${error.message}`).toMatch(/^(unproved|ambiguous-.*|missing-year)$/);
  });
  if (!context) return false;
  const [account, ...others] = context.accounts;
  const found = account.transactions.map(({ date, amount, payee, purpose }) =>
    [date, amount, payee, purpose].join(" "),
  );
  const known = statement.rows.map(({ date, cents, payee, note }) => [date, decimal(cents), payee, note].join(" "));
  expect(found.sort(), about).toEqual(known.sort());
  expect(others, about).toEqual([]);
  for (const { type, amount } of account.balances) {
    expect(amount, about).toBe(decimal(type === "opening" ? statement.opening : statement.closing));
  }
  return true;
}

it("reads generated layouts rightly or refuses them, and reads nearly all in a known language", async () => {
  const outcomes = { known: [], invented: [] };
  for (const seed of seeds(LAYOUTS)) {
    const read = await isRead(seed, printedStatement(seed), readPrinted);
    const { language, balances, money, decoy } = layoutFor(seed);
    if (language !== "invented") outcomes.known.push(read);
    else if (balances === "row" && money !== "unsigned" && !decoy) outcomes.invented.push(read);
  }
  const share = (list) => list.filter(Boolean).length / list.length;
  expect(share(outcomes.known)).toBeGreaterThan(0.95);
  expect(share(outcomes.invented)).toBeGreaterThan(0.7);
});

it("reads them alike as real PDF files", async () => {
  for (const seed of seeds(8)) {
    const statement = printedStatement(seed);
    const asFile = (pages) => readPdf(pdfOf(pages, { sideways: seed % 4 === 0 }));
    expect(await isRead(seed, statement, asFile)).toBe(await isRead(seed, statement, readPrinted));
  }
});

it.each([
  [
    "a misprinted amount",
    (rows) =>
      rows.map((row, at) =>
        at === rows.length >> 1 ? { ...row, cents: row.cents + Math.sign(row.cents) * 700 } : row,
      ),
  ],
  ["a row missing", (rows) => rows.toSpliced(rows.length >> 1, 1)],
])("refuses every layout with %s", async (_, damage) => {
  for (const seed of seeds(100)) {
    const layout = { ...layoutFor(seed), count: layoutFor(seed).count + 8 };
    // Without words for the balances, rows before the first one cannot be missed.
    if (layout.language === "invented") layout.balances = layout.balances === "day" ? "row" : layout.balances;
    const { pages } = printedStatement(seed, layout, damage);
    await expect(readPrinted(pages), `seed ${seed}`).rejects.toMatchObject({ code: "unproved" });
  }
});

it("refuses every layout in a known language that lacks a page of rows", async () => {
  for (const seed of seeds(60)) {
    const layout = { ...layoutFor(seed), language: seed % 2 ? "english" : "german", count: 80, decoy: false };
    const { pages } = printedStatement(seed, layout);
    const rest = pages.toSpliced(1 + (seed % (pages.length - 1)), 1);
    await expect(readPrinted(rest), `seed ${seed}`).rejects.toMatchObject({ code: "unproved" });
  }
});

it("never misreads the table reader's invented layouts when they are printed", async () => {
  let read = 0;
  for (const seed of seeds(LAYOUTS)) {
    const { above, header, body, figures, truth, traits } = inventStatement(seed);
    const widths = header.map(
      (_, column) => 14 + Math.max(...[header, ...body].map((cells) => widthOf(cells[column] ?? ""))),
    );
    const edge = (column) => widths.slice(0, column).reduce((sum, width) => sum + width, 20);
    const inTable = (text, column) =>
      figures.includes(column) ? { text, x: edge(column + 1) - 14, right: true } : { text, x: edge(column) };
    const lines = [
      ...above.map((cells) => cells.map((text, at) => ({ text, x: 20 + at * 120 }))),
      ...[header, ...body].map((cells) => cells.map(inTable)),
    ];
    const page = lines.flatMap((items, row) =>
      items.flatMap((item) => (item.text ? { ...item, y: 40 + row * 13 } : [])),
    );
    const context = await readPrinted([page]).catch(
      (error) => void expect(error.code, `seed ${seed}`).not.toMatch("crashed"),
    );
    const rows = context?.accounts.flatMap(({ transactions }) =>
      transactions.map(({ date, amount }) => `${date} ${amount}`),
    );
    if (rows) expect(rows.sort(), `seed ${seed}: ${JSON.stringify(traits)}`).toEqual(truth.toSorted());
    if (rows) read++;
  }
  expect(read).toBeGreaterThan(30);
});
