import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

const HEADER = "Date,Action,Symbol,Quantity,Price,Amount";

function fileOf(header: string, rows: readonly string[]): string {
  return lines(header, ...rows.map((row, index) => `2025-02-${13 + index},${row}`));
}

async function amountsOf(header: string, rows: readonly string[], options = {}): Promise<string> {
  return (await read(fileOf(header, rows), options)).transactions.map(({ amount }) => amount).join(" ");
}

describe("a broker's rows with no balance", () => {
  it.each([
    ["unknown words whose cash opposes their units", "-50.00 22.00", "Zorb,AB,5,10,-50.00", "Blip,AB,-2,11,22.00"],
    ["sales alone, with the sign of their units", "22.00", "Sell,AB,-2,11,-22.00"],
    [
      "a minus that only withdrawals have",
      "-50.00 -9.00 -20.00 -8.00",
      "Buy,AB,5,10,50.00",
      "Buy,AB,1,9,9.00",
      "Buy,AB,2,10,20.00",
      "Withdrawal,,,,-8.00",
    ],
    ["options and prices in pence", "-150.00 -45.00", "Buy,AB,1,1.50,-150.00", "Buy,CD,10,450,-45.00"],
    ["a dividend for each share held", "-50.00 1.00", "Buy,AB,5,10,50.00", "Dividend,AB,5,0.20,1.00"],
  ])("are settled by %s", async (_, amounts, ...rows) => {
    expect(await amountsOf(HEADER, rows)).toBe(amounts);
  });

  it.each([
    ["units and value both come in", "bad-direction", "Zorb,AB,5,10,50.00"],
    ["units and value both leave", "bad-direction", "Buy,AB,5,10,-50.00", "Zorb,AB,-2,11,-22.00"],
    [
      "a gift stands among signed trades",
      "bad-direction",
      "Sell,AB,-2,11,22.00",
      "Buy,AB,5,10,-50.00",
      "Award,AB,1,10,10.00",
    ],
    ["a dividend has the price of a share", "bad-direction", "Buy,AB,5,10,-50.00", "Dividend,AB,0.1,10,1.00"],
    ["cash has no sign and no known word", "bad-direction", "Buy,AB,5,10,50.00", "Zorb,,,,7.00"],
    [
      "cash is called a purchase and buys nothing",
      "bad-direction",
      "Purchase,AB,5,10,50.00",
      "Purchase - cash,Cash,0,1,50.00",
    ],
    ["units at 1.00 leave under an unknown word", "bad-direction", "Zorb,AB,-50,1,50.00"],
    ["purchases and sales all have a minus", "bad-direction", "Buy,AB,5,10,-50.00", "Sell,AB,2,11,-22.00"],
    ["units and price do not give the amount", "ambiguous-columns", "Buy,AB,5,10,-50.00", "Buy,CD,5,10,-41.00"],
  ])("are asked about where %s", async (_, code, ...rows) => {
    await expect(amountsOf(HEADER, rows)).rejects.toMatchObject({ code, question: { choices: expect.any(Array) } });
  });

  it("ask about the transfer of a security where no column of units is known", async () => {
    const rows = ["Fee,,,-1.00", "Transfer,XS0000000009,5,50.00"];
    await expect(amountsOf("Date,Type,ISIN,Zorb,Amount", rows)).rejects.toMatchObject({ code: "bad-direction" });
  });

  it("take the answers", async () => {
    const file = fileOf(HEADER, ["Zorb,AB,5,10,50.00", "Blip,AB,1,10,10.00", "Zorb,CD,5,10,41.00"]);
    const { transactions } = await read(file, {
      words: { Zorb: "out", Blip: "cashless" },
      columns: { amount: "Amount" },
    });
    expect(transactions).toMatchObject([
      { amount: "-50.00", trade: { action: "buy", units: "5.00" } },
      { amount: "0.00", trade: { action: "transfer", units: "1.00" } },
      { amount: "-41.00", trade: { action: "buy" } },
    ]);
  });

  it("ask about a small figure that has an unknown name, beside a trade that costs just its worth", async () => {
    const [header, rows] = [`${HEADER},Zorb`, ["Buy,AB,5,10,-50.00,1.50"]];
    await expect(amountsOf(header, rows)).rejects.toMatchObject({ code: "ambiguous-fee" });
    expect(await amountsOf(header, rows, { columns: { fee: "Zorb" } })).toBe("-51.50");
    expect(await amountsOf(header, rows, { columns: { includedFee: "Zorb" } })).toBe("-50.00");
  });

  it("ask where one trade includes its fee and another does not", async () => {
    const rows = ["Buy,AB,5,10,-51.00,1.00", "Buy,AB,5,10,-50.00,1.00"];
    await expect(amountsOf(`${HEADER},Fee`, rows)).rejects.toMatchObject({ code: "ambiguous-fee" });
  });

  it("are refused where a fee comes on top in another currency", async () => {
    const header = `${HEADER},Currency,Commission,Commission currency`;
    expect(await amountsOf(header, ["Buy,AB,5,10,-50.00,USD,1.00,USD"])).toBe("-51.00");
    await expect(amountsOf(header, ["Buy,AB,5,10,-50.00,USD,1.00,CHF"])).rejects.toMatchObject({
      code: "bad-currency",
    });
  });

  it("are not taken for titles where they have no column of amounts", async () => {
    const trades = ["Date,Symbol,Quantity,Rate", "2025-02-13,AB,5,10"];
    const file = lines(...trades, "", "Part,Date,Payee,Text,Amount", "Fees,2025-02-14,Ab,Cd,-4.10");
    await expect(read(file)).rejects.toMatchObject({ code: "missing-amount" });
  });

  it("do not deduct a fee that the rate of exchange holds", async () => {
    const rows = ["Buy,AB,10,12.60,-101.00,1.00,1.2475,1.26"];
    expect(await amountsOf(`${HEADER},FX fee,FX rate,Base rate`, rows)).toBe("-101.00");
  });
});

it("leaves out a list of trades whose cash stands in the table above", async () => {
  const cash = ["Date,Details,Amount,Balance", "13/03/2025,Deposit,90,90", "14/03/2025,Bought 5 World Fund,-50,40"];
  const list = (text: string): string =>
    lines(...cash, "", "Date,InvestmentName,Details,Quantity,Price,Cost", `17/03/2025,World Fund,${text},5,10,50`);
  expect((await read(list("Bought 5 World Fund"))).rows).toEqual(["2025-03-13 90.00", "2025-03-14 -50.00"]);
  await expect(read(list("Bought 5 Other Fund"))).rejects.toMatchObject({ code: "missing-amount" });
});

it("does not take the shares that a plan releases for cash", async () => {
  const header = "Vest Date,Type,Price,Quantity,Net Cash Proceeds,Net Share Proceeds";
  expect((await read(lines(header, "25-Mar-2025,Release,$10.00,40,$0.00,21.2"))).rows).toEqual(["2025-03-25 0.00"]);
});

it("takes whole amounts as whole units beside prices with decimals", async () => {
  const rows = ["2025-03-13,Buy,ACME,10,123.1,-1231", "2025-03-14,Buy,ACME,10,124.2,-1242"];
  const { transactions } = await read(lines("Date,Action,Symbol,Quantity,Price,Amount", ...rows));
  expect(transactions.map(({ amount }) => amount)).toEqual(["-1231.00", "-1242.00"]);
});
