import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { faster, noSlowerThan, withinMemory } from "./goals.mjs";
import { race, withLibrary } from "./measure.mjs";
import { makeRows, SHOPS, writeRows } from "./statements.mjs";
import { centsOf, jsonIn, tallyOf } from "./tallies.mjs";

const MONTH = { from: "2020-03-01", to: "2020-03-31", next: "2020-04-01" };
const RULES = 300;

const labelOf = (count, what) => `${count.toLocaleString("en")} ${what}`;
const sumOf = (rows) => tallyOf(rows).cents;

/** A data folder with one account for each list of rows, and the same as a Ledger journal. */
async function booksOf(bench, home, accounts) {
  const [file, journal] = [join(bench.folder, "statement.ofx"), join(bench.folder, `${home}.ledger`)];
  await withLibrary(bench, home, async ({ history, books }) => {
    for (const [index, rows] of accounts.entries()) {
      const account = { bankCode: "37040044", number: String(7_000_000 + index * 1111), currency: "EUR" };
      await writeRows(file, "ofx1", rows, { account });
      await history.import(file, { newAccount: true });
    }
    await books.journal({ format: "ledger", outfile: journal });
  });
  return { journal, rows: accounts.flat(), tool: (...words) => bench.tool(home, ...words) };
}

/** The last figure that Ledger prints is its total. */
function ledger({ journal }, rows, ...words) {
  return {
    name: `ledger ${words[0]}`,
    command: ["ledger", "-f", journal, ...words, "^Assets"],
    check(output) {
      const figures = readFileSync(output, "utf8").match(/-?\d+\.\d\d\b/g);
      assert.equal(centsOf(figures.at(-1)), sumOf(rows));
    },
  };
}

function report({ tool, rows }, ...flags) {
  return {
    command: tool("report", "--by", "month", "--json", ...flags),
    check(output) {
      const months = jsonIn(output);
      const total = (figureOf) => months.reduce((sum, month) => sum + figureOf(month), 0);
      assert.deepEqual({ count: total(({ count }) => count), cents: total(({ net }) => centsOf(net)) }, tallyOf(rows));
    },
  };
}

function balances({ tool, rows }, ...flags) {
  return {
    command: tool("balances", "--json", ...flags),
    check: (output) => assert.equal(centsOf(jsonIn(output)[0].amount), sumOf(rows)),
  };
}

function categorize({ tool, rows }) {
  return {
    command: tool("categorize", "--json"),
    check: (output) => assert.equal(jsonIn(output).length, rows.length),
  };
}

function appendNothing({ tool, journal }) {
  const before = readFileSync(journal);
  return {
    command: tool("export", "--to", "ledger", "--outfile", journal, "--append"),
    check: () => assert.ok(readFileSync(journal).equals(before), "the journal has changed"),
  };
}

const tenYears = (bench) => booksOf(bench, "home", [makeRows(bench.scaled(100_000))]);

async function searching(bench) {
  const books = await tenYears(bench);
  const found = books.rows.filter(({ day }) => MONTH.from <= day && day <= MONTH.to);
  const [ours, theirs] = await race(bench.folder, bench.repeats, [
    {
      command: books.tool("search", "--fromdate", MONTH.from, "--todate", MONTH.to, "--json"),
      check(output) {
        const rows = jsonIn(output);
        assert.deepEqual({ count: rows.length, cents: centsOf(rows.at(-1).total) }, tallyOf(found));
        assert.equal(centsOf(rows.at(-1).balance), sumOf(books.rows.filter(({ day }) => day <= MONTH.to)));
      },
    },
    ledger(books, found, "register", "--wide", "--begin", MONTH.from, "--end", MONTH.next),
  ]);
  return [faster(`search a month, ${labelOf(books.rows.length, "rows")}`, ours, theirs, 5)];
}

/** Every third is a regular expression. Together they hit about a third of the rows. */
function rulesText() {
  const rules = Array.from({ length: RULES }, (_, index) => {
    const shop = `${SHOPS[index % SHOPS.length]} ${11 + Math.floor(index / SHOPS.length)}`;
    const payee = index % 3 === 0 ? `/^${shop}/i` : shop;
    return `  - match: { payee: '${payee}' }\n    set: { category: Expenses:Kind ${index % 40} }\n`;
  });
  return `rules:\n${rules.join("")}`;
}

async function reporting(bench) {
  const books = await tenYears(bench);
  const rules = join(bench.folder, "rules.yaml");
  writeFileSync(rules, rulesText());
  const [months, ruledMonths, register, balance, ruledBalance, theirBalance] = await race(bench.folder, bench.repeats, [
    { ...report(books), name: "no rules" },
    report(books, "--rules", rules),
    ledger(books, books.rows, "register", "--wide", "--monthly"),
    { ...balances(books), name: "no rules" },
    balances(books, "--rules", rules),
    ledger(books, books.rows, "balance"),
  ]);
  return [
    faster(`report by month, ${labelOf(books.rows.length, "rows")}`, months, register, 3),
    noSlowerThan(`  with ${RULES} rules`, ruledMonths, months, 1.5),
    faster("balances", balance, theirBalance, 3),
    noSlowerThan(`  with ${RULES} rules`, ruledBalance, balance, 1.5),
  ];
}

async function appending(bench) {
  const books = await tenYears(bench);
  const sides = [appendNothing(books), ledger(books, books.rows, "balance")];
  const [ours, theirs] = await race(bench.folder, bench.repeats, sides);
  return [faster(`append nothing, ${labelOf(books.rows.length, "rows")}`, ours, theirs, 1), withinMemory(ours, 300)];
}

/** For each way to grow: the usual size, and the accounts' rows at a size. */
const GROWTHS = {
  rows: [10_000, (size) => [makeRows(size)]],
  accounts: [20, (size) => Array.from({ length: size }, (_, seed) => makeRows(250, { seed: seed + 1 }))],
  // On one day, out of one account and into another: each row could be any other's transfer.
  "equal amounts": [
    1000,
    (size) =>
      [-5000, 5000].map((cents, seed) => makeRows(size, { seed: seed + 1, days: 1 }).map((row) => ({ ...row, cents }))),
  ],
};

async function growing(bench) {
  const verdicts = [];
  for (const [what, [usual, rowsAt]] of Object.entries(GROWTHS)) {
    const size = bench.scaled(usual);
    const small = await booksOf(bench, `few ${what}`, rowsAt(size));
    const large = await booksOf(bench, `many ${what}`, rowsAt(size * 10));
    for (const [work, side] of Object.entries({ report, categorize, append: appendNothing })) {
      const sides = [side(large), { ...side(small), name: size.toLocaleString("en") }];
      const [ours, base] = await race(bench.folder, bench.repeats, sides);
      verdicts.push(noSlowerThan(`${work}, ${labelOf(size * 10, what)}`, ours, base, 10));
    }
  }
  return verdicts;
}

export const BOOKS_ROWS = { search: searching, report: reporting, append: appending, growth: growing };
