import { readFileSync } from "node:fs";
import { JOURNAL_FORMATS } from "@banking-tool/books";
import { consolidate, readStatements } from "@banking-tool/core";
import { compareDays, createContext, parseAmount } from "@banking-tool/sdk";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { compose } from "../../packages/books/src/journal/compose.ts";
import { importers, readOptions } from "../support/importers.ts";
import { accept, booksOf, DIALECTS, PROGRAMS } from "../support/journals.ts";
import { itWith, itWithSharedAnd, shared } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";

const PIECES = [
  ...[
    ";",
    "  ; ",
    "|",
    '"',
    "\\",
    '\\"',
    "\n",
    "\r\n",
    "\n    Assets:Evil  5 USD\n",
    "\t",
    "  ",
    "\u00a0\u00a0",
    "\u2028",
    "\0",
  ],
  ...[
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "*",
    "!",
    "#",
    "^",
    "@",
    "=",
    "%",
    "&",
    ",",
    ":",
    "::",
    "'",
    "$",
    " ",
    "-",
    ".",
  ],
  ...[
    "date:",
    "date:soon",
    ", date:12",
    "date2:x",
    "[2020-01-01]",
    "[=1/2]",
    "[13/45]",
    "[1",
    "Payee: x",
    "a:: 1/0",
    ":tag:",
  ],
  ...[
    "banking-id: other",
    ", banking-opening: x",
    "assert ",
    "check ",
    "2024-01-01 open Assets:X",
    "include x",
    "12:30",
  ],
  ...["shop", "Ünï", "ß", "ŉ", "ǆ", "e\u0301", "食品", "🙂", "\ud800", "١٢", "x".repeat(5000), "🙂".repeat(1200)],
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 5 }).map((pieces) => pieces.join(""));
const amount = fc
  .integer({ min: -99999, max: 99999 })
  .filter(Boolean)
  .map((cents) => parseAmount(`${cents}.25`));
const awkwardLine = fc.record({
  categoryBy: fc.constantFrom("bank", "rule"),
  row: fc.record(
    {
      status: fc.constant("booked"),
      date: fc.constantFrom("2024-03-01", "2024-03-02"),
      amount,
      currency: fc.constant("USD"),
      ...Object.fromEntries(
        ["payee", "purpose", "category", "note", "checkNumber", "flag"].map((field) => [field, text]),
      ),
      tags: fc.array(text, { maxLength: 2 }),
      links: fc.array(text, { maxLength: 2 }),
    },
    { requiredKeys: ["status", "date", "amount", "currency"] },
  ),
});

function bookOf(dialect, lines, details = {}) {
  const statement = { accountNumber: "1", balances: [], transactions: [], ...details };
  return {
    dialect,
    accounts: [
      {
        statement,
        lines: lines
          .map((line) => ({ ...line, original: line.row }))
          .sort((a, b) => compareDays(a.row.date, b.row.date)),
      },
    ],
  };
}

const write = (book, template) => put(scratch(), "books", compose(book, {}, template).changes[0].text);
const row = (fields) => ({ row: { status: "booked", date: "2024-03-01", currency: "USD", ...fields } });

async function readCorpus() {
  const all = createContext();
  for (const answer of JSON.parse(readFileSync(shared("corpus/expected.json"), "utf8"))) {
    const file = { name: answer.file, bytes: readFileSync(shared("corpus", answer.file)) };
    const read = await readStatements(importers, file, readOptions).catch(() => undefined);
    if (read) all.accounts.push(...consolidate(read.context).accounts);
  }
  return all;
}

let corpus = null;

describe.each(DIALECTS)("%s", (dialect) => {
  const it = itWith(PROGRAMS[dialect]);

  function expectOnlyTheRows(lines, file) {
    const { postings } = booksOf(dialect, file);
    const bank = postings.filter(({ account }) => account === "Assets:Bank:1");
    expect(postings.length).toBe(2 * lines.length);
    expect(bank.map(({ date, amount }) => date + amount).sort()).toEqual(
      lines.map(({ row }) => row.date + row.amount).sort(),
    );
    expect(new Set(postings.map(({ date }) => date))).toEqual(new Set(["2024-03-01", "2024-03-02"]));
  }

  it("lets no text break or add to the syntax, and finds each entry again", () => {
    const lines = fc.sample(awkwardLine, { numRuns: 600, seed: 6 });
    const book = bookOf(dialect, lines);
    const file = write(book);
    expectOnlyTheRows(lines, file);
    expect(compose(book, { outfile: file, existing: "append" })).toMatchObject({
      changes: [],
      known: 600,
      adopted: [],
    });
  });

  it("keeps text harmless in a user's template", () => {
    const lines = fc.sample(awkwardLine, { numRuns: 200, seed: 7 });
    const layout = "{date} {flag} {payee}\n  ; {purpose}\n  {account}  {amount} ; {note}\n  {category}\n";
    expectOnlyTheRows(lines, write(bookOf(dialect, lines), { file: "layout", text: layout }));
  });

  it("takes any account number, currency and ticker", () => {
    const accounts = fc
      .sample(fc.tuple(text, text, text), { numRuns: 100, seed: 8 })
      .flatMap(([accountNumber, currency, ticker]) => {
        const trade = { action: "buy", ticker, units: "2.00", unitPrice: "5.00" };
        return bookOf(dialect, [row({ amount: "-10.00", currency, trade })], { accountNumber }).accounts;
      });
    expect(booksOf(dialect, write({ dialect, accounts })).postings.length).toBe(200);
  });

  it("writes foreign amounts and trades so that they balance", () => {
    const trade = (amount, fields) => row({ amount, trade: { ticker: "ACME", ...fields } });
    const lines = [
      row({ amount: "-10.87", foreign: { amount: "-10.00", currency: "EUR" }, category: "Travel" }),
      row({ amount: "-1000.00", currency: "JPY", foreign: { amount: "-7.00", currency: "CHF" } }),
      trade("95.00", { action: "sell", units: "-4.00", unitPrice: "25.00", fees: "5.00" }),
      trade("-100.00", { action: "buy", units: "3.00", unitPrice: "33.333" }),
      trade("0.00", { action: "reinvest", units: "0.50", unitPrice: "30.00", incomeType: "dividend" }),
      trade("2.50", { action: "income", incomeType: "dividend" }),
      trade("0.00", { action: "split", units: "10.00" }),
    ];
    const file = write(bookOf(dialect, lines, { type: "investment" }));
    const books = booksOf(dialect, file);
    expect(books.balance("Assets:Investments:1:ACME")).toBe("9.50");
    expect(books.balance("Income:Dividends")).toBe("-17.50");
    expect(books.balance("Income:Capital-Gains")).toBe("-65.43");
    expect(books.balance("Expenses:Fees")).toBe("5.00");
    expect(readFileSync(file, "utf8")).toMatch(
      /10.00 EUR @@ 10.87 USD.*3.00 ACME (@@ 100.00 USD|\{33.33333333 USD\})/s,
    );
  });

  itWithSharedAnd(PROGRAMS[dialect])("accepts the journal of every readable corpus file", async () => {
    corpus ??= readCorpus();
    const all = structuredClone(await corpus);
    const pieces = await JOURNAL_FORMATS.exporters
      .find(({ name }) => name === dialect)
      .export(all, { now: new Date(), warn() {} });
    const journal = [...pieces].join("");
    expect(journal.match(/banking-id/g).length).toBe(
      all.accounts.flatMap((each) => each.transactions).filter(({ status }) => status === "booked").length,
    );
    accept(dialect, put(scratch(), "books", journal));
  });
});
