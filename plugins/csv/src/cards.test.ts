import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

function table(columns: string, ...rows: string[]): string {
  return lines(`Date,Description,${columns}`, ...rows.map((row, day) => `2026-03-${13 + day},${row}`));
}

async function amounts(file: string, options = {}): Promise<string> {
  return (await read(file, options)).transactions.map(({ amount }) => amount).join(" ");
}

describe("positive rows that were made with the holder's card", () => {
  const two = ["Zed,**1234,20.15", "Quill,**1234,31.40"];

  it.each([
    ["a refund", "Rimborso Orla,**1234,-7.25", "7.25"],
    ["the return of one of them", "Zed,**1234,-20.15", "20.15"],
    ["a large row with no card", "Zyx,,-90.00", "90.00"],
    ["a third, at a known kind of shop", "Orla Bakery,**1234,7.25", "-7.25"],
  ])("are purchases beside %s", async (_, row, last) => {
    expect(await amounts(table("Card number,Amount", ...two, row))).toBe(`-20.15 -31.40 ${last}`);
  });

  it.each([
    ["two may be refunds", "Card number,Amount", ...two],
    ["an account may name its card in every row", "Card number,Amount", ...two, "Acme,**1234,1200.17"],
    [
      "a shop lists its takings",
      "Card,Merchant Category,Amount",
      "1,**11,Cafe,4.55",
      "2,**22,Cafe,8.25",
      "3,**33,Cafe,3.10",
    ],
    ["top-ups are round", "Cardholder,Amount", "Load,Al,100.00", "Gift,Al,150.00", "Bank,Al,50.00"],
    [
      "shops pay cashback",
      "MCC,Amount",
      "Zed cashback,5411,1.17",
      "Orla cashback,5812,0.45",
      "Quill cashback,5999,4.50",
    ],
  ])("are asked about, since %s", async (_, columns, ...rows) => {
    await expect(read(table(columns, ...rows))).rejects.toMatchObject({ code: "ambiguous-signs" });
  });
});

it.each([
  [
    "a minus in one of two unnamed columns",
    lines("2026-03-10,Zed,,45.50", "2026-03-11,Quill,,85.25", "2026-03-12,Payment,-100.00,"),
  ],
  ["one purchase, a payment and a reward", table("Amount", "Netflix,45.50", "Autopay,-100.00", "Reward,-20.00")],
  [
    "a name that both pays and is paid",
    lines("Date,From,To,Amount", "2026-03-10,Me,Zed,45.50", "2026-03-11,Al,Me,9.00"),
  ],
])("asks about the signs of %s", async (_, file) => {
  await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-signs" });
});

it("gives a pending row its price where booked rows were debited theirs", async () => {
  const { transactions, warnings } = await read(
    lines(
      "Purchase date,Booking text,Amount,Original currency,Currency,Debit,Credit,Booked",
      "2026-03-16,Abroad,9.00,USD,,,,",
      "2026-03-15,Zed,6.20,CHF,,,,",
      "2026-03-13,Quill,2.50,CHF,CHF,2.50,,2026-03-14",
      "2026-03-12,Orla,5.00,USD,CHF,4.40,,2026-03-13",
    ),
  );
  expect(transactions).toMatchObject([
    { amount: "-4.40" },
    { amount: "-2.50" },
    { amount: "-6.20", currency: "CHF", status: "pending" },
  ]);
  expect(warnings).toEqual([expect.stringContaining("no amount yet and are left out: line 2")]);
});

it("takes the total that is the amount with its tax or fee", async () => {
  expect(await amounts(table("Amount,Tax,Total", "Zed,-100.00,-10.00,-110.00"))).toBe("-110.00");
  expect(await amounts(table("Amount,Total fees,Paid as", "Zed,-20.00,0.00,20.00"))).toBe("-20.00");
  const { transactions } = await read(table("Amount,Fee,Total", "Zed,-100.00,3.50,-103.50"));
  expect(transactions).toMatchObject([{ amount: "-103.50", fee: "3.50" }]);
});

it("asks whether a converted figure is the amount, and then keeps the other as the foreign one", async () => {
  const file = table("Amount,Currency,Rate,Converted", "Zed,-50.00,USD,0.91,-45.50", "Quill,-9.00,EUR,1,-9.00");
  await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-columns" });
  const { accounts, transactions } = await read(file, { columns: { amount: "Converted" } });
  expect(transactions[0]).toMatchObject({ amount: "-45.50", foreign: { currency: "USD" } });
  expect(transactions[0]?.currency ?? accounts[0]?.currency).toBe("EUR");
});

it("leaves out a failed row whose status goes on to give the reason", async () => {
  expect(await amounts(table("Amount,Status", "Zed,-4.50,Completed", "Orla,-8.00,Failed - no funds"))).toBe("-4.50");
});

it("knows the balances at the start and the end of a period", async () => {
  const file = table("Amount", "Balance at start of period,100.00", "Zed,-45.50", "Balance at end of period,54.50");
  expect((await read(file)).accounts).toMatchObject([{ proof: "balances", transactions: [{ amount: "-45.50" }] }]);
});

it("reads a header whose names stand in angle brackets", async () => {
  expect(await amounts(lines("<Date>,<Description>,<Amount>", "2026-03-10,Zed,-4.50"))).toBe("-4.50");
});

it("takes neither a status nor a shop's state for the way that money went", async () => {
  await expect(read(table("Amount,Status", "Zed,110.00,Sent"))).rejects.toMatchObject({ code: "ambiguous-signs" });
  await expect(read(table("Amount,Place", "Zed,37.12,PROVO UT"))).rejects.toMatchObject({ code: "ambiguous-signs" });
});

it("does not take the fees for the amounts because one step of the balance fits them", async () => {
  const file = table("Amount,Balance,Total fees", "Zed,-22.50,300.00,0.00", "Orla,-1.25,300.10,0.10");
  expect(await amounts(file)).toBe("-22.50 -1.25");
});
