import { describe, expect, it } from "vitest";
import { pageOf } from "../support/pdf.mjs";
import { readPrinted, readText } from "./support.ts";

const HEADER = "Date|Description|Paid out|Paid in|Balance\n";
const LEDGER = `${HEADER}2024-03-04|Mill Lane|10.00||90.00\n2024-03-18|Pike Garage|20.00||70.00\n\n\n`;

const countsIn = async (text) => (await readText(text)).accounts.map(({ transactions }) => transactions.length);

describe("rows that only the balances beside them prove", () => {
  it.each([
    ["Page 2", "a page before it is missing"],
    ["Page 1 of 2\fPage 1 of 1", "page 2 is missing"],
    ["Continued on next page", "continued on a page that is missing"],
    ["Total debits: 45.00", "the total 45.00"],
    ["Total credits: 15.00", "the total 15.00"],
    ["Balance on 2024-03-18||55.00", "do not lead to the balance 55.00"],
    ["Closing balance: 55", "closing balance 55.00"],
    ["Closing balance: ■55.00", "closing balance 55.00"],
  ])("are refused beside %j", async (below, reason) => {
    await expect(readText(LEDGER + below)).rejects.toThrow(reason);
  });

  it.each(["Page 1", "For our terms, see page 4", "Total debits: 30.00", "Balance on 2024-04-09||55.00"])(
    "are read beside %j",
    async (below) => expect(await countsIn(LEDGER + below)).toEqual([2]),
  );
});

describe("a line that is lost", () => {
  const lose = (text, line) => readText(text.replace(new RegExp(`.*${line}.*\n`), ""));
  const rows = "2024-03-04|Mill|10.00||90.00\n2024-03-15|Acme||50.00|140.00\n2024-03-18|Pike|20.00||120.00\n";
  const byKind = "Type||Paid in|Paid out\nReceived||50.00|0.00\nTotal||50.00|30.00\n\n\n";
  const card = `Minimum payment||5.00\nDate|Description|Amount\n|Previous balance|50.00\n2024-03-02|Acme|50.00 CR\n2024-03-04|Mill|10.00\n2024-03-18|Pike|20.00\n|Total|30.00`;
  const days = [
    "Period: 2024-03-01 to 2024-03-31\n\n\nDate|Description|Amount|Balance",
    "2024-03-04|Saldo do dia: 85.00\n|Mill|-10.00|90.00\n|Kiln|-5.00|85.00",
    "2024-03-15|Saldo do dia: 135.00\n|Acme|50.00|135.00",
    "2024-03-18|Saldo do dia: 115.00\n|Pike|-20.00|115.00",
    "2024-03-21|Saldo do dia: 112.00\n|Orla|-3.00|112.00\n",
  ].join("\n");

  it.each([
    ["the balance brought forward", `${HEADER}|Balance brought forward|||100.00\n${rows}`, "Mill", "balance 100.00"],
    ["the balance carried forward", `${HEADER}${rows}|Balance carried forward|||120.00`, "Pike", "balance 120.00"],
    ["the balance below the rows", `${HEADER}${rows}\n\nBalance||120.00`, "Pike", "balance 120.00"],
    ["the columns' totals", `${HEADER}${rows}|Total|30.00|50.00`, "Pike", "the total 30.00"],
    ["money in and money out", `Money in||50.00\nMoney out||30.00\n\n\n${HEADER}${rows}`, "Pike", "the total 30.00"],
    ["the totals of a summary by kind", `${byKind}${HEADER}${rows}`, "Pike", "the total 30.00"],
    ["the current balance", `Current balance||120.00\n\n\n${HEADER}${rows}`, "Pike", "balance 120.00"],
    ["a card's previous balance among its rows", card, "Acme", "opening balance 50.00"],
    ["the last day's balance", days, "Orla", "balance 112.00"],
    ["the balance of the day before", days, "03-18", "135.00 ends a day"],
    ["rows that are left without a date", days, "03-04", "has no date"],
  ])("shows by %s", async (_, text, line, reason) => {
    expect(await countsIn(text)).toEqual([text === days ? 5 : 3]);
    await expect(lose(text, line)).rejects.toThrow(reason);
  });
});

it("takes a label below a total for its own", async () => {
  const lines = pageOf(`-45.00\nTotal outgoings\n\n\n${LEDGER}`);
  const [figure, label] = lines;
  await expect(readPrinted([lines.with(1, { ...label, y: figure.y + 9 })])).rejects.toThrow("the total 45.00");
});

it("lets the balance of a later day of printing differ", async () => {
  const above = "2024-03-01 to 2024-03-31\nPrinted: 2024-04-09\nCurrent balance||55.00\n\n\n";
  expect(await countsIn(above + LEDGER)).toEqual([2]);
});

describe("a missing page, where both balances prove the rows that are there", () => {
  const account = (from) =>
    `Opening balance||${from}.00\nClosing balance||${from - 10}.00\n\n\nDate|Description|Amount\n2024-03-04|Mill|-10.00\n\n\n`;
  const closed = `${account(100)}Total||-10.00\n\n\n`;

  it.each([
    [`${closed}Page 2 of 2`, "page 1: it is numbered 2"],
    [`${closed}2/2`, "page 1: it is numbered 2"],
    [`${account(100)}Page 1 of 2`, "page 2 is missing"],
    [`${closed}Page 1 of 3\f${account(500)}Page 3 of 3`, "page 2: it is numbered 3"],
    [`Account||Closing balance\nCurrent||90.00\nSavings||520.00\n\n\n${closed}Page 1 of 2`, "ends at 520.00"],
  ])("may hold another account: %#", (text, reason) => expect(readText(text)).rejects.toThrow(reason));

  it.each([`${closed}Page 1 of 2`, `${account(100).replace("Date", "Page 1 of 3\fDate")}Page 3 of 3`])(
    "is taken for the terms: %#",
    async (text) => expect(await countsIn(text)).toEqual([1]),
  );

  it("does not leave the summary's sums to pass for rows", async () => {
    const sums = "Previous balance||100.00\n2024-04-09|Payments|-100.00\n|Purchases|30.00\nNew balance||30.00";
    await expect(readText(`Minimum payment||5.00\n${sums}`)).rejects.toMatchObject({ code: "unproved" });
  });
});

it("leaves out no rows that lead to a closing balance of their own", async () => {
  const table = (row, end) => `Date|Description|Amount\n2024-03-${row}\nClosing balance||${end}\n\n\n`;
  const text = `Opening balance||100.00\n${table("04|Mill|-10.00", "90.00")}Reserve\n${table("18|Acme|20.00", "520.00")}`;
  await expect(readText(text)).rejects.toMatchObject({ code: "unproved" });
});

it("takes no number between two rows for the page's own", async () => {
  expect(await countsIn(LEDGER.replace("\n2024-03-18", "\nPage 2\n2024-03-18"))).toEqual([2]);
});

describe("an account that the summary lists without its rows", () => {
  const text = `Account||Opening balance||Closing balance\nCurrent||100.00||70.00\nSavings||500.00||520.00\n\n\n${LEDGER}`;

  it("shows that a page is missing", async () => {
    await expect(readText(text)).rejects.toThrow("an account that ends at 520.00");
  });

  it("does not where its balance stands still, or the pages are all there", async () => {
    expect(await countsIn(text.replace("520", "500"))).toEqual([2]);
    expect(await countsIn(`${text}Page 1 of 1`)).toEqual([2]);
  });
});

it("takes no total to prove rows whose amounts could not be read", async () => {
  const rows = "2024-03-04|Mill Lane|X10.00|0.00\n2024-03-18|Pike Garage|X20.00|0.00";
  await expect(readText(`Date|Description|Debit|Credit\n${rows}`)).rejects.toMatchObject({ code: "unproved" });
});

it("bears one misprinted balance between the opening and the closing one, but not two", async () => {
  const ends = "Opening balance||100.00\nClosing balance||60.00\n";
  const rows = (...balances) => balances.map((balance, at) => `2024-03-1${at}|Mill|10.00||${balance}.00`).join("\n");
  expect(await countsIn(ends + HEADER + rows(90, 85, 70, 60))).toEqual([4]);
  await expect(readText(ends + HEADER + rows(90, 85, 71, 60))).rejects.toThrow("balance 85.00");
});

it("asks about a current account whose balance rises with what is paid out", async () => {
  const text = `Current account\n${LEDGER.replace("70.00", "110.00")}`;
  await expect(readText(text)).rejects.toMatchObject({ code: "ambiguous-signs" });
});

describe("a date that no sum proves", () => {
  it("is not taken from a label above the rows", async () => {
    const rows = "|Mill Lane|10.00||90.00\n|Pike Garage|20.00||70.00";
    await expect(readText(`Printed on:|9 April 2024\n${HEADER}${rows}`)).rejects.toMatchObject({ code: "bad-date" });
  });

  it("has no year in the number that begins its text", async () => {
    const rows = "4 Mar|Mill|1.00||9.00\n5 Mar 24 Hour Gym||1.00||8.00\n18 Mar|Pike|1.00||7.00";
    await expect(readText(`31 March 2024\n${HEADER}${rows}`)).rejects.toMatchObject({ code: "bad-date" });
  });
});

describe("a refusal claims no more than is known", () => {
  it.each([
    ["", "A page may be missing, or banking-tool may not understand this layout."],
    ["Page 1 of 1", "The page numbers show no gap."],
    ["Page 1 of 2", "The file seems incomplete (page 1: it is page 1 of 2, but page 2 is missing)."],
  ])("of a file with the footer %j", async (footer, advice) => {
    await expect(readText(`${LEDGER}Closing balance||55.00\n${footer}`)).rejects.toThrow(`of 15.00. ${advice}`);
  });

  it("of a total that the rows do come to", async () => {
    const rows = "Date|Description|Amount\n2024-03-04|Mill|10.00\n2024-03-18|Pike|20.00\n|Total|30.00";
    await expect(readText(`Previous balance||80.00\nAmount due||30.00\n\n\n${rows}`)).rejects.toThrow(
      "add up to their total, but do not lead from the opening balance 80.00",
    );
  });
});
