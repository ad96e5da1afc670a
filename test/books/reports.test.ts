import { sumAmounts } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { openBooks } from "../support/books.ts";

const RULES = `rules:
  - { match: { payee: market }, set: { category: "Expenses:Food:Groceries", tags: [home, weekly] } }
  - { match: { payee: cafe }, set: { category: Expenses:Food } }
  - { match: { payee: works }, set: { category: Income:Pay } }
  - { match: { payee: ignored }, skip: true }
  - match: { payee: lender }
    split: [{ category: Expenses:Interest, amount: 400 }, { category: Liabilities:House }]`;

async function household() {
  const opened = await openBooks({ rules: RULES });
  await opened.deliver(
    "giro",
    [
      "2023-12-20 -10.00 Cafe Lua",
      "01-05 2000.00 Orchard Works",
      "01-09 -60.00 POS MARKET HALL 0412 SPRINGFIELD IL",
      "01-16 -1000.00 Lender",
      "03-02 -40.00 Market Hall #77",
      "03-03 -8.00 Cafe Lua",
      "03-04 -5.00 Ignored",
      "03-09 -200.00 Transfer to savings",
    ],
    { balances: { "03-31": "1177.00" } },
  );
  await opened.deliver("savings", ["03-10 200.00 Transfer", "03-31 1.00 Interest"], {
    balances: { "03-31": "701.00" },
  });
  return opened;
}

describe("reports", () => {
  it("groups by year, tag, account and cleaned payee", async () => {
    const { report } = await household();
    expect(await report("year")).toEqual(["2023 -10.00", "2024 1493.00"]);
    expect(await report("tag")).toEqual(["null 1583.00", "home -100.00", "weekly -100.00"]);
    expect(await report("account")).toEqual(["giro 1482.00", "savings 1.00"]);
    expect(await report("payee", { category: "groceries" })).toEqual(["MARKET HALL -100.00"]);
  });

  it("adds categories into their parents", async () => {
    const { report } = await household();
    expect(await report("category", { depth: 1 })).toEqual(["Income 2000.00", "Expenses -518.00", "null 1.00"]);
    expect(await report("category", { subtotals: true, category: "expenses" })).toEqual([
      "Expenses -518.00",
      "Expenses:Interest -400.00",
      "Expenses:Food -118.00",
      "Expenses:Food:Groceries -100.00",
      "Expenses:Food -18.00",
    ]);
  });

  it("gives every period a column, the empty ones too", async () => {
    const { books } = await household();
    const [{ periods }] = await books.report("category", { columns: "month", depth: 2, category: "food" });
    expect(periods.map(({ period, net }) => `${period} ${net}`)).toEqual([
      "2023-12 -10.00",
      "2024-01 -60.00",
      "2024-02 0.00",
      "2024-03 -48.00",
    ]);
  });

  it.each(["month", "year", "category", "payee", "tag", "account"])(
    "leads from each figure by %s to its rows",
    async (by) => {
      const { books } = await household();
      const rows = await books.report(by, {
        from: "2024-01-06",
        columns: /month|year/.test(by) ? undefined : "month",
        subtotals: true,
      });
      expect(rows.length).toBeGreaterThan(0);
      for (const { net, filter } of rows.flatMap((each) => [each, ...(each.periods ?? [])])) {
        expect(sumAmounts((await books.search(filter)).map(({ counted }) => counted))).toBe(net);
      }
    },
  );

  it("takes a refund for no income where the category has no root, in any range", async () => {
    const { books, deliver } = await openBooks({ rules: "rules: [{ match: {}, set: { category: Clothes } }]" });
    await deliver("giro", ["01-02 -90.00 Shop", "11-20 20.00 Shop"]);
    expect(await books.report("month", { from: "2024-11-01" })).toMatchObject([{ income: "0.00", spending: "20.00" }]);
  });

  it("leads from the year's opening balances to its closing ones", async () => {
    const { books, deliver } = await household();
    await deliver("cash", ["05-01 -3.00 Cafe Lua"]);
    const [year] = await books.yearEnd(2024);
    expect(year).toMatchObject({ opening: "990.00", income: "2001.00", spending: "-511.00", closing: "1878.00" });
    expect(year.accounts.map(({ from, opening, closing }) => [from, opening, closing])).toEqual([
      ["2024-01-01", "490.00", "1177.00"],
      ["2024-03-10", "500.00", "701.00"],
      ["2024-05-01", null, null],
    ]);
    expect(year.movements.map(({ kind, amount }) => `${kind} ${amount}`)).toEqual([
      "category -600.00",
      "skipped -5.00",
      "unknown-balance 3.00",
    ]);
  });

  it("shows what no row of the year explains", async () => {
    const { books, deliver } = await openBooks();
    await deliver("giro", ["06-01 -5.00 Shop"], { balances: { "2023-12-31": "100.00", "12-31": "80.00" } });
    expect((await books.yearEnd(2024))[0].movements).toMatchObject([{ kind: "unexplained", amount: "-15.00" }]);
  });
});

describe("searches", () => {
  const brief = (found) => found.map(({ row, total, balance }) => `${row.amount} ${total} ${balance}`);

  it("totals the parts that fit, beside the account's balance", async () => {
    const { books } = await household();
    expect(brief(await books.search({ category: "interest" }))).toEqual(["-1000.00 -400.00 1430.00"]);
    expect(brief(await books.search({ text: "MARK" }))).toEqual(["-60.00 -60.00 2430.00", "-40.00 -100.00 1390.00"]);
    expect(await books.search({ amount: "200.00" })).toHaveLength(2);
    expect(await books.search({ minAmount: "-10.00", maxAmount: "0.00" })).toHaveLength(3);
  });

  it("gives for some days what it gives for all, however far off the balance is", async () => {
    const { books, deliver } = await openBooks({ rules: "accounts: { tin: { opening: 50 } }" });
    const rows = ["2021-01-05 -1.00 A", "2022-06-05 -2.00 B", "2024-01-05 -4.00 C"];
    await deliver("early", rows, { balances: { "2021-01-05": "99.00" } });
    await deliver("late", rows, { balances: { "2024-01-05": "93.00" } });
    await deliver("tin", rows);
    await deliver("none", rows);
    const balances = (found) => found.map(({ balance }) => balance);
    expect(balances(await books.search({ from: "20220601", to: "20220630" }))).toEqual([
      "97.00",
      "97.00",
      "47.00",
      null,
    ]);
    expect(balances(await books.search({ payee: "B" }))).toEqual(["97.00", "97.00", "47.00", null]);
  });

  it("finds a batch by its details, and reports each payer", async () => {
    const { books, deliver, report } = await openBooks();
    const items = ["Nora Veld", "Olaf Ried"].map((payee, index) => ({
      payee,
      amount: "45.00",
      mandateId: `M-${index}`,
    }));
    await deliver("club", [["10-05 90.00", { purpose: "Collection", items }]]);
    expect(await books.search({ text: "nora" })).toMatchObject([{ row: { amount: "90.00", items }, counted: "45.00" }]);
    expect(await books.search({ text: "M-1" })).toHaveLength(1);
    expect(await books.search({ text: "collection" })).toMatchObject([{ counted: "90.00" }]);
    expect(await report("payee")).toEqual(["Nora Veld 45.00", "Olaf Ried 45.00"]);
  });

  it("pages newest first, and loses no row when an edit takes one out of the search", async () => {
    const { books, deliver } = await openBooks();
    await deliver("giro", [
      "2019-01-01 -1.00 A",
      "2023-05-05 -2.00 B",
      "12-01 -3.00 C",
      "12-01 -4.00 D",
      "12-01 -5.00 E",
    ]);
    const pages = [];
    for (let cursor = ""; pages.length === 0 || cursor; ) {
      const { rows, next } = await books.page({ categoryIs: null }, { limit: 2, cursor: cursor || undefined });
      await books.edit([rows[0].row.id], { category: "Expenses:Seen" });
      pages.push(rows.map(({ row }) => row.payee).join(""));
      cursor = next;
    }
    expect(pages).toEqual(["ED", "CB", "A"]);
  });
});

it("finds what recurs, with its next day and its change of price", async () => {
  const { books, deliver } = await openBooks();
  const monthly = (day, amounts, payee) => amounts.map((amount, index) => `0${index + 1}-${day} ${amount} ${payee}`);
  const rows = [
    ...monthly("12", ["-9.99", "-9.99", "-9.99", "-9.99", "-11.99"], "FILMBOX 8841 LOS GATOS CA"),
    ...["01-31", "02-29", "04-02", "04-30"].map((day) => `${day} -700.00 Rent`),
    ...monthly("03", ["-30.00", "-30.00", "-30.00"], "Old Gym"),
    ...monthly("20", ["-4.99", "-4.99", "-4.99", "-5.99"], "Megastore"),
    ...["01-08 -23.10", "02-27 -61.00", "03-05 -7.45"].map((start) => `${start} Megastore`),
    ...["04-06 -51.20", "04-13 -47.85", "04-20 -60.02", "04-27 -38.00"].map((start) => `${start} Grocer`),
    ...["2023-02-10", "02-12"].map((day) => `${day} -120.00 Insurer`),
    ...["04-19", "04-26", "05-03", "05-10"].map((day) => `${day} -15.00 Veg box`),
    ...["2023-10-15", "01-15", "04-15"].map((day) => `${day} -55.08 Broadcast fee`),
  ];
  await deliver("giro", rows);
  const found = (await books.recurring()).map(({ payee, amount, every, next, previousAmount = "", ended }) =>
    `${payee} ${amount} ${every} ${ended ? "ended" : next} ${previousAmount}`.trim(),
  );
  expect(found).toEqual([
    "Old Gym -30.00 month ended",
    "Veg box -15.00 week 2024-05-17",
    "Megastore -5.99 month 2024-05-20 -4.99",
    "Rent -700.00 month 2024-05-31",
    "FILMBOX -11.99 month 2024-06-12 -9.99",
    "Broadcast fee -55.08 quarter 2024-07-15",
    "Insurer -120.00 year 2025-02-12",
  ]);
});

it("says who owes whom in each currency", async () => {
  const { books, deliver, idOf } = await openBooks();
  await deliver("giro", ["03-01 -90.00 Dinner", "03-05 20.00 From Kim", "03-06 12.00 From Lou"]);
  await deliver({ accountNumber: "trip", currency: "CHF" }, ["03-09 -40.00 Lift"]);
  const halves = [{ category: "Assets:Owed:Kim", share: "1/2" }, { category: "Expenses:Fun" }];
  await books.edit([await idOf("Dinner"), await idOf("Lift")], { category: halves });
  await books.edit([await idOf("Kim")], { category: "Assets:Owed:Kim" });
  await books.edit([await idOf("Lou")], { category: "Assets:Owed:Lou" });
  expect((await books.owed()).map(({ name, amount, currency }) => `${name} ${amount} ${currency}`)).toEqual([
    "Kim 20.00 CHF",
    "Kim 25.00 EUR",
    "Lou -12.00 EUR",
  ]);
});
