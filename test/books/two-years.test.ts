import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { negateAmount, sumAmounts } from "@banking-tool/sdk";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { booksOf, DIALECTS, marketValue, PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";
import { ACCOUNTS, FIRST_RULES, money, RULES, twoYears } from "../support/two-years.ts";

const life = twoYears(2024);
const YEARS = ["2023", "2024"];
const home = mkdtempSync(join(tmpdir(), "two-years-"));
const banking = await openBanking({ app: "test", home });

const journal = (format, options) =>
  banking.books.journal({ format, outfile: join(home, format), append: true, assertions: true, warn() {}, ...options });

/** Sums by `CATEGORY CURRENCY`. */
function totals(items) {
  const keys = [...new Set(items.map(([key]) => key))];
  const sums = keys.map((key) => [key, sumAmounts(items.filter(([each]) => each === key).map(([, amount]) => amount))]);
  return Object.fromEntries(sums.filter(([, amount]) => amount !== "0.00"));
}

const isFlow = (name) => /^(Income|Expenses)/.test(name);
const flowsIn = (year) =>
  totals(
    life.flows
      .filter(({ date, category }) => date.startsWith(year) && isFlow(category))
      .map(({ category, currency, cents }) => [`${category} ${currency}`, money(cents)]),
  );
const reported = (rows) =>
  totals(rows.filter(({ subtotal }) => !subtotal).map(({ key, currency, net }) => [`${key} ${currency}`, net]));
const valueOn = (day) => life.reports.filter(({ end }) => end === day).map(({ units, price }) => units * price)[0];
const worthOn = (account, day) => life.cashOn(account, day) + (account === "depot" ? valueOn(day) : 0);

beforeAll(async () => {
  for (const [accountNumber, [, type, currency]] of Object.entries(ACCOUNTS)) {
    await banking.accounts.add({ accountNumber, type, currency });
  }
  for (const [index, files] of life.quarters.entries()) {
    put(home, "rules.yaml", index < 4 ? FIRST_RULES : RULES);
    for (const [account, text] of files)
      await banking.history.import({ name: account, bytes: Buffer.from(text) }, { account });
    for (const format of DIALECTS) await journal(format, { update: index >= 4 });
  }
}, 120_000);

afterAll(async () => {
  await banking.close();
  rmSync(home, { recursive: true });
});

it("gives each account's balance at each quarter's end", async () => {
  for (const { end } of life.reports) {
    const balances = await banking.books.balances({ date: end });
    expect(balances.map(({ account, amount }) => [account.accountNumber, amount]).sort(), end).toEqual(
      Object.keys(ACCOUNTS)
        .map((account) => [account, money(worthOn(account, end))])
        .sort(),
    );
  }
});

it.each(YEARS)("reports the income and spending of %s", async (year) => {
  expect(reported(await banking.books.report("category", { from: `${year}-01-01`, to: `${year}-12-31` }))).toEqual(
    flowsIn(year),
  );
});

it("closes a year from the balances of the one before, with nothing unexplained", async () => {
  const ends = await banking.books.yearEnd(2024);
  const worth = (currency, day) =>
    money(Object.keys(ACCOUNTS).reduce((sum, key) => sum + (ACCOUNTS[key][2] === currency ? worthOn(key, day) : 0), 0));
  expect(ends).toMatchObject(
    ["EUR", "USD"].map((currency) => ({
      currency,
      opening: worth(currency, "2023-12-31"),
      closing: worth(currency, "2024-12-31"),
    })),
  );
  expect(reported(ends.flatMap(({ categories }) => categories))).toEqual(flowsIn("2024"));
  for (const { opening, income, spending, movements, closing } of ends) {
    expect(sumAmounts([opening, income, spending, ...movements.map(({ amount }) => amount)])).toBe(closing);
    expect(movements.map(({ kind }) => kind)).not.toContain("unexplained");
  }
});

describe.each(DIALECTS)("%s", (format) => {
  const it = itWith(PROGRAMS[format]);
  const file = join(home, format);

  function expectTheTruth() {
    const { postings, balance } = booksOf(format, file);
    for (const year of YEARS) {
      const own = postings.filter(({ date, account }) => date.startsWith(year) && isFlow(account));
      expect(
        totals(own.map(({ account, commodity, amount }) => [`${account} ${commodity}`, negateAmount(amount)])),
      ).toEqual(flowsIn(year));
    }
    for (const { end, units } of life.reports) {
      const sumOf = (name) =>
        sumAmounts(postings.filter(({ account, date }) => account === name && date <= end).map(({ amount }) => amount));
      expect(
        Object.values(ACCOUNTS).map(([name]) => sumOf(name)),
        end,
      ).toEqual(Object.keys(ACCOUNTS).map((key) => money(life.cashOn(key, end))));
      expect(sumOf("Assets:Depot:MAPL")).toBe(`${units}.00`);
    }
    expect([balance("Equity:Transfers"), balance("Assets:Owed")]).toEqual(["0.00", "480.00"]);
    expect(marketValue(format, file, "Assets:Depot")).toBe(money(worthOn("depot", "2024-12-31")));
  }

  it("works out the same from a journal that was kept quarter by quarter", expectTheTruth);

  it("finds nothing to change in another update", async () => {
    const [before, warnings] = [readFileSync(file, "utf8"), []];
    const result = await journal(format, {
      update: true,
      assertions: false,
      warn: (message) => warnings.push(message),
    });
    expect([result.files, result.leftAlone, warnings]).toEqual([[], [], []]);
    expect(readFileSync(file, "utf8")).toBe(before);
  });

  it("works out the same once the journal is sorted", async () => {
    expect((await journal(format, { sort: true })).sorted).toBe(true);
    expectTheTruth();
  });
});
