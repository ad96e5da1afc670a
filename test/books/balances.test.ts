import { readFileSync } from "node:fs";
import { join } from "node:path";
import { netWorth } from "@banking-tool/client";
import { describe, expect, it } from "vitest";
import { openBooks } from "../support/books.ts";
import { bothStores } from "../support/postgres.ts";
import { put } from "../support/scratch.ts";

const brief = (balances) => balances.map(({ amount, basis }) => `${amount} ${basis}`);
const covering = (from, to) => ({ coverage: { days: [{ from: `2024-${from}`, to: `2024-${to}` }] } });

describe("balances", () => {
  it("are the bank's, derived from the nearest one, or unknown", async () => {
    const { books, deliver } = await openBooks();
    await deliver("giro", ["02-05 -10.00 A", "02-20 -20.00 B", "03-10 -40.00 C"], { balances: { "02-29": "70.00" } });
    await deliver("card", ["02-06 -5.00 D"]);
    const on = async (date) => brief(await books.balances({ date: `2024-${date}` }));
    expect(await on("02-29")).toEqual(["70.00 bank", "null unknown"]);
    expect((await Promise.all(["01-15", "02-04", "02-05", "03-31"].map(on))).map(([giro]) => giro)).toEqual([
      "null unknown",
      "100.00 derived",
      "90.00 derived",
      "30.00 derived",
    ]);
    const months = netWorth(await books.balances({ by: "month", date: "2024-04-15" }));
    expect(months.map(({ date, amount, unknown }) => `${date} ${amount} ${unknown.length}`)).toEqual([
      "2024-02-29 70.00 1",
      "2024-03-31 30.00 1",
      "2024-04-15 30.00 1",
    ]);
  });

  it("add up to nothing known, not to zero, when none is known", async () => {
    const { books, deliver } = await openBooks();
    await deliver("card", ["02-06 -5.00 D"]);
    expect(netWorth(await books.balances())).toMatchObject([{ amount: null, unknown: [{ accountNumber: "card" }] }]);
    expect(await books.yearEnd(2024)).toMatchObject([{ opening: null, spending: "-5.00", closing: null }]);
  });

  it("come from a file's balance column, as those of the last balances do", async () => {
    const { banking, books, importText } = await openBooks();
    const csv = "Date,Description,Amount,Balance\n2024-03-16,Lender,-1200.00,4300.00\n2024-03-18,Kiosk,-5.00,4295.00\n";
    await importText("a.csv", csv, { account: "giro", currency: "USD" });
    expect(brief(await books.balances())).toEqual(["4295.00 bank"]);
    const last = async (days) => (await banking.history.balances({}, days)).accounts[0].balances.at(-1);
    expect([await last(), await last({ to: "2024-03-17" })]).toMatchObject([
      { type: "booked", amount: "4295.00", currency: "USD" },
      { type: "booked", amount: "4300.00" },
    ]);
  });

  it("are not derived across a statement that is missing", async () => {
    const { banking, books, deliver } = await openBooks();
    await deliver("giro", ["01-10 -10.00 A"], { balances: { "01-31": "90.00" }, ...covering("01-01", "01-31") });
    await deliver("giro", ["03-10 -20.00 B"], covering("03-01", "03-31"));
    expect(await books.balances()).toMatchObject([{ amount: null, reason: expect.stringContaining("2024-02-01") }]);
    await banking.history.accept();
    expect(brief(await books.balances())).toEqual(["70.00 derived"]);
  });

  it("of cash follow back from a count, through the rows entered by hand", async () => {
    const { banking, books } = await openBooks();
    const { id } = await banking.accounts.add({ accountNumber: "tin", type: "cash", currency: "EUR" });
    for (const date of ["2023-01-05", "2024-06-05"])
      await banking.history.add({ accountId: id, date, amount: "-5", payee: "A" });
    await banking.history.reconcile({ accountId: id, date: "2024-12-01", amount: "40" });
    expect(brief(await books.balances({ date: "2024-01-31" }))).toEqual(["45.00 derived"]);
  });

  it("do not grow with a stock split", async () => {
    const { books, deliver } = await openBooks();
    const trade = (action, units, unitPrice) => ({ trade: { action, ticker: "ACME", units, unitPrice } });
    const rows = [
      ["02-10 -500.00", trade("buy", "10.00", "50.00")],
      ["03-10 0.00", trade("split", "30.00")],
    ];
    await deliver({ accountNumber: "depot", type: "investment" }, rows, { balances: { "03-31": "0.00" } });
    expect(brief(await books.balances())).toEqual(["500.00 derived"]);
  });

  it("count securities at the last price of each day", async () => {
    const { books, deliver } = await openBooks();
    const trade = { action: "buy", ticker: "ACME", units: "10.00", unitPrice: "50.00", fees: "1.00" };
    await deliver(
      { accountNumber: "depot", type: "investment" },
      ["01-02 1000.00 Funds", ["02-10 -501.00", { trade }]],
      {
        balances: { "03-31": "499.00" },
        holdings: [{ ticker: "ACME", units: "10.00", unitPrice: "61.00", date: "2024-03-31" }],
      },
    );
    await books.prices.add({ from: "ACME", to: "EUR", rate: "70", date: "2024-04-02" });
    expect((await books.balances({ by: "month", date: "2024-04-30" })).map(({ amount }) => amount)).toEqual([
      "1000.00",
      "999.00",
      "1109.00",
      "1199.00",
    ]);
    expect(await books.yearEnd(2024)).toMatchObject([
      { opening: "0.00", spending: "-1.00", movements: [{ kind: "value", amount: "200.00" }], closing: "1199.00" },
    ]);
  });
});

it("gives the default currency to accounts that have none, and keeps the other settings", async () => {
  const { banking, books, home, importText } = await openBooks();
  put(home, "config.yaml", "# Mine\nmachine: attic");
  await importText("a.csv", "Date,Description,Amount\n2024-03-16,Kiosk,-5.00\n", { account: "card" });
  expect(await books.report("month")).toMatchObject([{ currency: null }]);
  await banking.setDefaultCurrency("chf");
  await banking.setDefaultCurrency("usd");
  expect(await books.report("month")).toMatchObject([{ currency: "USD" }]);
  const { context } = await banking.formats.read(join(home, "a.csv"));
  const { text } = await banking.formats.export(context, { format: "ledger", warn() {} });
  expect([...text].join("")).toContain("-5.00 USD");
  expect(readFileSync(join(home, "config.yaml"), "utf8")).toBe("# Mine\nmachine: attic\ncurrency: USD\n");
});

describe("prices", () => {
  const lines = (prices) => prices.map(({ date, from, to, rate }) => `${date} ${from} ${rate} ${to}`);

  describe.each(bothStores())("on $store", ({ it, database }) => {
    it("convert each row at its day's rate, and never at a later one", async () => {
      const { books, deliver, report } = await openBooks({ database: await database() });
      await deliver({ accountNumber: "us", currency: "USD" }, ["01-10 -100.00 A", "02-10 -100.00 B"]);
      await books.prices.add({ from: "eur", to: "usd", rate: "1.25", date: "2024-02-01" });
      await expect(report("month", { in: "EUR" })).rejects.toThrow("no rate from USD to EUR on or before 2024-01-10");
      await books.prices.add({ from: "EUR", to: "USD", rate: "9", date: "2024-01-10" });
      await books.prices.add({ from: "USD", to: "EUR", rate: "0.9", date: "2024-01-10" });
      expect(await report("month", { in: "EUR" })).toEqual(["2024-01 -90.00", "2024-02 -80.00"]);
      await books.prices.remove({ from: "EUR", to: "USD", date: "2024-02-01" });
      expect(lines(await books.prices.list())).toEqual(["2024-01-10 USD 0.90 EUR"]);
    });
  });

  it("go through the euro, and make the year add up in another currency", async () => {
    const { books, deliver, home } = await openBooks();
    await deliver({ accountNumber: "us", currency: "USD" }, ["06-03 -100.00 A"], {
      balances: { "2023-12-31": "500.00", "12-31": "400.00" },
    });
    await books.prices.import(
      put(home, "ecb.csv", "Date,USD,CYP,GBP,\n2024-06-03,1.25,N/A,0.75,\n2023-12-29,1.00,N/A,0.80,\n"),
    );
    expect(brief(await books.balances({ in: "GBP" }))).toEqual(["240.00 bank"]);
    expect(await books.yearEnd(2024, { in: "GBP" })).toMatchObject([
      { opening: "400.00", spending: "-60.00", movements: [{ kind: "value", amount: "-100.00" }], closing: "240.00" },
    ]);
  });

  it.each([
    ["Rates of March\n\nusd,Remarks,date\n1.085,fine,2024-03-04\n"],
    ["Date, USD, \n04 March 2024, 1.085, \n"],
    ["Date;USD\r\n04.03.2024;1,085\r\n05.03.2024;0,00\r\n"],
    ["KEY,FREQ,CURRENCY,CURRENCY_DENOM,TIME_PERIOD,OBS_VALUE\nEXR.D,D,USD,EUR,2024-03-04,1.085\n"],
    [
      "P 2024/03/04 12:00:00 € $1.085 ; noon\n\n2024-03-04 price rise\n  A  1\n  B\ncomment\nP 2024-03-05 X 1 Y\nend comment\n",
    ],
    ['option "title" "x"\n2024-03-04 price EUR   1.085 USD\n  source: "x"\n'],
  ])("are read from %j", async (text) => {
    const { books, home } = await openBooks();
    const prices = await books.prices.import(put(home, "prices", text), { currency: "USD" });
    expect(lines(prices)).toEqual(["2024-03-04 EUR 1.085 USD"]);
  });

  it.each([
    ["P 2024-03-04 EUR 1.08 USD\nP 2024-03-05 EUR $1.09", 2, "several currencies"],
    ["P 2024-03-04 ACME 1,085 USD", 1, "decimals or thousands"],
    ["P 2024-02-30 EUR 1.08 USD", 1, "is no date"],
    ["Date,USD\n03/04/2024,1.08", 2, "is no date"],
    ["Date,USD,GBP\n2024-03-04,1,08,0,85", 2, "5 cells"],
    ["Date,Payee,Amount\n2024-03-04,Shop,5", 1, "no currency"],
    ["Dear reader", 1, "no prices"],
  ])("are refused whole in %j", async (text, line, reason) => {
    const { books, home } = await openBooks();
    const message = expect.stringContaining(reason);
    await expect(books.prices.import(put(home, "prices", text))).rejects.toMatchObject({ line, message });
    expect(await books.prices.list()).toEqual([]);
  });
});
