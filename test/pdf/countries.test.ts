import { describe, expect, it } from "vitest";
import { readText, rowsOf } from "./support.ts";

// What statements do in Brazil, India, Singapore, Indonesia, Canada and Africa, each in its smallest form.

const ENDS = "1 March 2024 to 31 March 2024\nOpening balance||100.00\nClosing balance||70.00\n\n";
const ROWS = ["2024-03-04 -10.00", "2024-03-18 -20.00"];
const BODY = "Date|Description|Amount\n4 Mar|Mill Lane|10.00\n18 Mar|Pike Garage|20.00\n";

const accountIn = async (text) => (await readText(text)).accounts[0];
const rowsIn = async (text) => rowsOf(await accountIn(text));

it("gives a day's rows the date and the direction of the total above them", async () => {
  const days =
    "4 Mar|Total de entradas|+5.00\n|Jo Weber|5.00\n|Total de saídas|-15.00\n|Mill Lane|15.00\n18 Mar|Total de saídas|-20.00\n|Pike|12.00\n|Harbor|8.00";
  expect(await rowsIn(ENDS + days)).toEqual([
    "2024-03-04 5.00",
    "2024-03-04 -15.00",
    "2024-03-18 -12.00",
    "2024-03-18 -8.00",
  ]);
});

it("gives a day's rows the date of the balance above them", async () => {
  const day = (date, amount, balance) => `${date} Mar Saldo do dia: ${balance}\nMill Lane||${amount}|${balance}\n`;
  const days = day(4, "-10.00", "90.00") + day(18, "-15.00", "75.00") + day(19, "-5.00", "70.00");
  expect(await rowsIn(ENDS + days)).toEqual(["2024-03-04 -10.00", "2024-03-18 -15.00", "2024-03-19 -5.00"]);
});

it("reads signs in brackets, and a label whose letters are spaced out", async () => {
  const rows = "4 Mar|Mill Lane|10.00 (-)\n18 Mar|Pike Garage|20.00 (-)\n31 Mar|S A L D O|70.00 (+)";
  expect(await rowsIn(`${ENDS.replace(/Closing.*/, "")}Date|Description|Amount\n${rows}`)).toEqual(ROWS);
});

it("finds the dates in a column of any name, and keeps their times out of the text", async () => {
  const rows = "AB12|2024-03-04 10:11|Mill|-10.00\nAB13|2024-03-18 09:00|Pike|-20.00";
  const account = await accountIn(`${ENDS}Receipt|Completion Time|Details|Amount\n${rows}`);
  expect([rowsOf(account), account.transactions[0].payee]).toEqual([ROWS, "AB12 Mill"]);
});

it("leaves out charges that stand after the balance", async () => {
  const rows = "4 Mar|Mill Lane|-10.00|90.00|3.50\n18 Mar|Pike Garage|-20.00|70.00";
  expect(await rowsIn(`${ENDS}Date|Description|Amount|Balance|Charges\n${rows}`)).toEqual(ROWS);
});

it("knows the Indonesian months", async () => {
  expect(await rowsIn(ENDS.replace(/.*/, "MARET 2024") + BODY.replaceAll(/\|(?=\d)/g, "|-"))).toEqual(ROWS);
});

describe("a card", () => {
  it("may call its new balance the total, and have a footnote on its label", async () => {
    const below = "|Sub total|130.00\n|Total|130.00";
    const account = await accountIn(`31 March 2024\nMinimum payment2||5.00\nPrevious balance||100.00\n${BODY}${below}`);
    expect([rowsOf(account), account.balances.at(-1).amount]).toEqual([ROWS, "-130.00"]);
  });

  it("may have a plus on its purchases and a minus on its payment", async () => {
    const rows = "Date|Description|Amount\n4 Mar|Mill Lane|+10.00\n18 Mar|Transfer|-40.00";
    expect(await rowsIn(`Billing statement\n${ENDS}${rows}`)).toEqual(["2024-03-04 -10.00", "2024-03-18 40.00"]);
  });

  it.each(["", "2 Mar|Pagamento|-100.00\n"])("counts the payment in its summary once, beside %j", async (row) => {
    const summary = "Billing statement 31 March 2024\nPrevious balance||100.00\nPayment received on 2 Mar||-100.00";
    const text = `${summary}\nNew balance||30.00\n\n\n${BODY.replace("\n", `\n${row}`)}`;
    expect(await rowsIn(text)).toEqual(["2024-03-02 100.00", ...ROWS]);
  });

  it.each(["Outstanding: 30.00", "Total amount due: 30.00"])("may end in %j right below its rows", async (end) => {
    expect(await rowsIn(`Billing statement 31 March 2024\n${BODY}|${end}`)).toEqual(ROWS);
  });

  it("may have a note on its dates where a column's name would be", async () => {
    const rows = BODY.replace(/.*/, "Payments||*Indicates posting date|Amount").replaceAll(/\|(?=\d)/g, "||-");
    expect(await rowsIn(ENDS + rows)).toEqual(ROWS);
  });

  it("shows by its thanks for a payment", async () => {
    const rows = `${BODY}19 Mar|Cash interest|5.00\n20 Mar|Payment - thank you|-65.00`;
    expect((await rowsIn(ENDS + rows)).at(-1)).toBe("2024-03-20 65.00");
  });

  it("may have a column of purchases", async () => {
    const rows = "Date|Description|Purchases|Credits\n4 Mar|Mill Lane|10.00\n18 Mar|Transfer||40.00";
    expect(await rowsIn(ENDS + rows)).toEqual(["2024-03-04 -10.00", "2024-03-18 40.00"]);
  });

  it("has no heading in the label of its due date", async () => {
    expect(await rowsIn(`Total amount due||30.00\nPayment due date|20 April 2024\n${BODY}`)).toEqual(ROWS);
  });

  it("has no row in a box of its dates and limits, and no closing day in its due date", async () => {
    const box = "Due date||Total dues|Credit limit\n20 April 2024||130.00|900.00\n\n";
    const account = await accountIn(`Minimum due||5.00\nPrevious balance||100.00\n${box}${BODY}`);
    expect([rowsOf(account), account.balances.at(-1).date]).toEqual([ROWS, "2024-03-18"]);
  });
});
