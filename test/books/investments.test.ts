import { addDays, parseAmount } from "@banking-tool/sdk";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { journalKeeper } from "../support/journal-keeper.ts";
import { DIALECTS, marketValue, PROGRAMS } from "../support/journals.ts";
import { itWith } from "../support/outside.ts";
import { put } from "../support/scratch.ts";

const DEPOT = "Assets:Investments:5";
const OAK = `${DEPOT}:OAK`;

function trade(day, action, units, amount, more = {}) {
  const date = day.length > 5 ? day : `2024-${day}`;
  const details = { action, ticker: "OAK", units, ...more };
  return { status: "booked", externalId: `${date} ${units} ${amount}`, date, amount, currency: "USD", trade: details };
}

const holding = (day, units, unitPrice, more) => ({ ticker: "OAK", date: `2024-${day}`, units, unitPrice, ...more });
const PURCHASES = [trade("01-10", "buy", "10.00", "-100.00"), trade("02-10", "buy", "10.00", "-200.00")];
const SALE = trade("03-10", "sell", "-12.00", "360.00", { unitPrice: "30.00" });

async function depot(format, text) {
  const journal = await journalKeeper(format, text);
  async function append(transactions, { holdings, ...options } = {}) {
    await journal.deliver({ accountNumber: "5", type: "investment", transactions, holdings });
    const { said } = await journal.append(options);
    const { balance } = journal.books();
    return { balance, gain: balance("Income:Capital-Gains"), said, text: journal.text() };
  }
  const reportedGain = async () =>
    (await journal.banking.books.report("category")).find(({ key }) => key === "Income:Capital-Gains")?.net ?? "0.00";
  return { ...journal, append, reportedGain };
}

describe.each(DIALECTS)("a depot in %s", (format) => {
  const it = itWith(PROGRAMS[format]);
  const isBeancount = format === "beancount";
  const ownLot = (method) =>
    isBeancount
      ? `2023-01-01 open ${OAK} OAK ${method}\n2023-01-01 open Equity:Start\n2023-02-01 * "lots"\n  ${OAK}  8 OAK {10 USD}\n  ${OAK}  6 OAK {{100 USD, 2023-01-15}}\n  Equity:Start\n`
      : `2023-01-15 lot\n  ${OAK}  6 OAK @@ 100.00 USD\n  Equity:Start\n2023-02-01 lot\n  ${OAK}  8 OAK @ 10.00 USD\n  Equity:Start\n`;

  it("sells the oldest lots, also those of an earlier append", async () => {
    const { append, reportedGain } = await depot(format);
    await append(PURCHASES);
    const { balance, gain } = await append([SALE]);
    expect([balance(OAK), gain, await reportedGain()]).toEqual(["8.00", "-220.00", "220.00"]);
  });

  for (const isAtOnce of [true, false]) {
    it(`keeps the cost and order of lots that come from another depot, ${isAtOnce ? "at once" : "in two appends"}`, async () => {
      const { append, deliver, reportedGain } = await depot(format);
      const odd = trade("02-20", "buy", "3.00", "-100.00");
      const leaving = trade("03-01", "transfer", "-22.00", "0.00");
      await deliver({ accountNumber: "6", type: "investment", transactions: [...PURCHASES, odd, leaving] });
      const own = trade("02-15", "buy", "1.00", "-25.00");
      const rows = [own, trade("03-06", "transfer", "15.00", "0.00"), trade("03-06", "transfer", "7.00", "0.00")];
      if (!isAtOnce) await append(rows);
      const { balance, gain, text } = await append([...rows, SALE]);
      expect([balance(OAK), gain, await reportedGain()]).toEqual(["11.00", "-220.00", "220.00"]);
      expect(balance("Equity:Securities")).toBe("0.00");
      expect(text).not.toContain("banking-cost");
    });
  }

  it("gives moved units their cost in an update, once the other depot's statements arrive", async () => {
    const { append, deliver } = await depot(format);
    const rows = [trade("03-06", "transfer", "20.00", "0.00"), SALE];
    expect((await append(rows)).gain).toBe("0.00");
    const transactions = [...PURCHASES, trade("03-01", "transfer", "-20.00", "0.00")];
    await deliver({ accountNumber: "6", type: "investment", transactions });
    expect((await append(rows)).balance(OAK)).toBe("8.00");
    const { gain, balance } = await append(rows, { update: true });
    expect([gain, balance(OAK), balance("Equity:Securities")]).toEqual(["-220.00", "8.00", "0.00"]);
  });

  it("gives no cost to units that another depot's move does not fit", async () => {
    const { append, deliver, reportedGain } = await depot(format);
    const leaving = [trade("02-11", "transfer", "-8.00", "0.00"), trade("06-01", "transfer", "-12.00", "0.00")];
    await deliver({ accountNumber: "6", type: "investment", transactions: [...PURCHASES, ...leaving] });
    const { gain, text } = await append([trade("02-12", "transfer", "12.00", "0.00"), SALE]);
    expect([gain, await reportedGain()]).toEqual(["0.00", "0.00"]);
    expect(text).toContain("banking-cost");
  });

  it("tells a tax from a fee", async () => {
    const charge = (amount, purpose) => ({
      ...trade("03-01", "expense", undefined, amount),
      payee: "Tax Fund",
      purpose,
    });
    const { balance } = await (await depot(format)).append([
      charge("-1.50", "Foreign Tax Paid"),
      charge("-4.00", "ADR fee"),
    ]);
    expect([balance("Expenses:Taxes"), balance("Expenses:Fees")]).toEqual(["1.50", "4.00"]);
  });

  it("sells the newest lots if the rules say so", async () => {
    const { home, append, reportedGain } = await depot(format);
    put(home, "rules.yaml", 'accounts:\n  "5": { lots: lifo }\n');
    expect([(await append([...PURCHASES, SALE])).gain, await reportedGain()]).toEqual(["-140.00", "140.00"]);
  });

  for (const method of isBeancount ? ['"FIFO"', ""] : [""]) {
    it(`closes the lots that the user wrote ${method}`, async () => {
      const { balance, gain, text } = await (await depot(format, ownLot(method))).append([SALE]);
      expect([balance(OAK), gain]).toEqual(["2.00", "-200.00"]);
      expect(text).not.toContain("Opening position");
    });
  }

  it("opens with what the broker reports beyond the rows, and invents no cost for it", async () => {
    const { append, outfile } = await depot(format);
    const { balance, gain, text, said } = await append([...PURCHASES, SALE], {
      holdings: [holding("03-31", "13.00", "31.125")],
    });
    expect([balance(OAK, "2024-01-10"), balance(OAK), gain]).toEqual(["15.00", "13.00", "-140.00"]);
    expect(text.match(/banking-cost: "?unknown/g)).toHaveLength(2);
    expect(said).toMatch(/5.00 OAK at a cost that no statement gives/);
    expect(marketValue(format, outfile, OAK)).toBe("404.625");
  });

  it("values a bond as the broker does, and books its interest", async () => {
    const { append, outfile } = await depot(format);
    const bought = trade("01-10", "buy", "2000.00", "-1991.00", { unitPrice: "98.00", accruedInterest: "-31.00" });
    const { balance } = await append([bought], {
      holdings: [holding("01-31", "2000.00", "99.00", { marketValue: "1980.00" })],
    });
    expect([marketValue(format, outfile, OAK), balance("Income:Interest")]).toEqual(["1980.00", "31.00"]);
  });

  it("takes back an opening position when the purchases arrive later", async () => {
    const { append } = await depot(format);
    await append([SALE], { holdings: [holding("03-31", "8.00", "30.00")] });
    const { balance } = await append(PURCHASES);
    expect(["01-09", "02-10", "03-10"].map((day) => balance(OAK, `2024-${day}`))).toEqual(["0.00", "20.00", "8.00"]);
  });

  it("finds the gain of an earlier sale in an update, once its purchases have arrived", async () => {
    const { append } = await depot(format);
    await append([SALE], { holdings: [holding("03-31", "8.00", "30.00")] });
    const { balance, gain } = await append(PURCHASES, { update: true });
    expect([balance(OAK), gain]).toEqual(["8.00", "-220.00"]);
  });

  it("opens at cost on a later first day", async () => {
    const { balance, gain } = await (await depot(format)).append([...PURCHASES, SALE], { from: "2024-03-01" });
    expect([balance(OAK), gain]).toEqual(["8.00", "-220.00"]);
  });

  it("stays readable without opening positions", async () => {
    const rows = [SALE, trade("04-01", "buy", "2.00", "-50.00")];
    expect((await (await depot(format)).append(rows, { opening: false })).balance(OAK)).toBe("-10.00");
  });

  it("adds to a journal whose trades have prices and no lots", async () => {
    const opens = isBeancount ? [DEPOT, OAK].map((account) => `1900-01-01 open ${account}\n`).join("") : "";
    const old = `${opens}2024-01-10 * ${isBeancount ? '"OAK"' : "OAK"}\n  ${DEPOT}  -100.00 USD\n  ${OAK}  10.00 OAK @ 10.00 USD\n`;
    const { balance, gain } = await (await depot(format, old)).append([...PURCHASES, SALE]);
    expect([balance(OAK), gain]).toEqual(["8.00", isBeancount ? "-20.00" : "-220.00"]);
  });

  it("agrees with the report to the cent on fractions, splits, transfers and short sales", async () => {
    const step = fc.tuple(fc.nat(9), fc.integer({ min: 1, max: 40_000 }), fc.integer({ min: 100, max: 99_999 }));
    const rows = fc.sample(step, { numRuns: 240, seed: 16 }).map(([kind, thousandths, cents], index) => {
      const [day, ticker] = [addDays("2023-01-01", index >> 1), ["OAK", "ELM", "FIR"][index % 3]];
      const [units, cash] = [(thousandths / 1000).toFixed(3), (cents / 100).toFixed(2)].map(parseAmount);
      if (kind < 4) return trade(day, "buy", units, `-${cash}`, { ticker, fees: "0.25" });
      if (kind < 8) return trade(day, "sell", `-${units}`, cash, { ticker, withholding: "0.10" });
      if (kind < 9) return trade(day, "transfer", cents % 2 ? units : `-${units}`, "0.00", { ticker });
      return trade(day, "split", units, cents % 2 ? "0.00" : "3.10", {
        ticker,
        fraction: cents % 2 ? undefined : "0.50",
      });
    });
    const { append, reportedGain } = await depot(format);
    await append(rows.slice(0, 120));
    const { gain } = await append(rows.slice(120), { update: true, sort: true });
    expect(gain).not.toBe("0.00");
    expect(parseAmount(`-${await reportedGain()}`.replace("--", ""))).toBe(gain);
  });
});
