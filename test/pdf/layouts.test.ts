import { expect, it } from "vitest";
import { pdfOf } from "../support/pdf.mjs";
import { decimal, layoutFor, printedStatement } from "../support/printed-statements.mjs";
import { readPdf, readPrinted } from "./support.ts";

const seeds = (count) => Array.from({ length: count }, (_, index) => index * 7 + Number(process.env.FIRST_SEED ?? 1));

/** Whether it was read. What is read must be right. */
async function isRead(seed, statement, read) {
  const about = `seed ${seed}: ${JSON.stringify(layoutFor(seed))}`;
  const context = await read(statement.pages).catch((error) => {
    expect(error.code, `${about}: ${error.message}`).toMatch(/^(unproved|ambiguous-.*|missing-year)$/);
    if (process.env.WHY && layoutFor(seed).language !== process.env.WHY) console.log(about, error.message);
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
  for (const seed of seeds(Number(process.env.LAYOUTS ?? 300))) {
    const read = await isRead(seed, printedStatement(seed), readPrinted);
    const { language, balances } = layoutFor(seed);
    if (language !== "invented") outcomes.known.push(read);
    else if (balances === "row") outcomes.invented.push(read);
  }
  const share = (list) => list.filter(Boolean).length / list.length;
  if (process.env.WHY) console.log(share(outcomes.known), share(outcomes.invented));
  expect(share(outcomes.known)).toBeGreaterThan(0.95);
  expect(share(outcomes.invented)).toBeGreaterThan(0.5);
});

it("reads them alike as real PDF files", async () => {
  for (const seed of seeds(12)) {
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
