import { describe, expect, it } from "vitest";
import { readPrinted, readText, rowsOf } from "./support.ts";

// Statements that a program wrote line by line, without columns.

const ENDS = "Opening balance: 100.00\nClosing balance: 95.00\n";
const ROWS = ["2024-03-04 -10.00", "2024-03-18 25.00", "2024-03-19 -20.00"];

const readLines = (text) => readPrinted([text.split("\n").map((line, at) => ({ text: line, x: 50, y: 50 + at * 14 }))]);
const rowsIn = async (text) => rowsOf((await readLines(text)).accounts[0]);
const table = (header, ...rows) => [header, ...rows.map((row, at) => `${ROWS[at].slice(0, 10)} ${row}`)].join("\n");

describe("rows as a program logs them", () => {
  const each = (write) => ROWS.map((row, at) => write(...row.split(" "), ["90.00", "115.00", "95.00"][at])).join("\n");
  const kindOf = (amount) => `${amount.startsWith("-") ? "Withdrew" : "Deposited"} ${amount.replace("-", "")}`;

  it.each([
    ["commas", `Date,Text,Amount\n${each((day, amount) => `${day},Mill Lane,${amount}`)}`],
    ["bars without spaces", `|Date|Text|Amount|\n${each((day, amount) => `|${day}|Mill Lane|${amount}|`)}`],
    ["a label for the balance", each((day, amount, balance) => `${day} Mill Lane ${amount} Balance: ${balance}`)],
    ["a time in brackets", each((day, amount) => `[${day} 10:15:22.500] ${kindOf(amount)}`)],
    ["the year after the time", each((day, amount) => `Mar ${day.slice(8)} 10:15:22 UTC 2024 Mill Lane ${amount}`)],
    ["the date last in each record", each((day, amount) => `Description: Mill\nAmount: ${amount}\nDate: ${day}`)],
  ])("may have %s", async (_, text) => {
    expect(await rowsIn(`${ENDS}\n${text}`)).toEqual(ROWS);
  });
});

describe("a table without columns", () => {
  const SIDES = "Date Description Debit Credit Balance";

  it.each([
    ["order", table(SIDES, "Mill Lane Market 10.00 90.00", "Jo 25.00 115.00", "Pike Garage 20.00 95.00")],
    ["dashes", table(SIDES, "Mill Lane Market 10.00 - 90.00", "Jo - 25.00 115.00", "Pike Garage 20.00 - 95.00")],
    [
      "dashes beside the amounts",
      table(SIDES, "Mill Lane Market  10.00  - 90.00", "Jo  - 25.00  115.00", "Pike Garage  20.00  - 95.00"),
    ],
    ["marks", table("", "Mill - (DB) 10.00", "Jo - (CR) 25.00", "Pike - (DB) 20.00")],
    ["words", table("Date Description Type Amount", "Mill Expense 10.00", "Jo Income 25.00", "Pike Expense 20.00")],
    [
      "bars",
      table(
        "Date | Description | Debit | Credit",
        "| Mill Lane Market | 10.00 |",
        "| Jo | | 25.00",
        "| Pike | 20.00 |",
      ),
    ],
  ])("is read by its %s", async (_, text) => {
    expect(await rowsIn(ENDS + text)).toEqual(ROWS);
  });

  it("keeps doubled bars out of its texts", async () => {
    const rows = table("Date || Description || Amount", "|| Mill || -10.00", "|| Jo || 25.00", "|| Pike || -20.00");
    expect((await readLines(ENDS + rows)).accounts[0].transactions[0].payee).toBe("Mill");
  });

  it("may have whole numbers, and dashes around its texts", async () => {
    const rows = table("Date Description Amount Balance", "- Mill -10 90", "- Shop 21 25 115", "- Pike -20 95");
    const [account] = (await readLines(`Opening balance: 100, Closing balance: 95\n${rows}`)).accounts;
    expect([rowsOf(account), account.transactions[1].payee]).toEqual([ROWS, "Shop 21"]);
  });

  it("is no card's where a total shows which rows are the credits", async () => {
    const rows = table(SIDES, "Salary 10.00 90.00", "Supermarket 25.00 115.00", "Salary 20.00 95.00");
    expect(await rowsIn(`${ENDS}${rows}\n\nTotal credits: 25.00`)).toEqual(ROWS);
  });

  it("may be a block of labelled lines for each row", async () => {
    const blocks = ROWS.map(
      (row) => `Date: ${row.slice(0, 10)}\nDescription: Mill Lane\nAmount (EUR): ${row.slice(11)}`,
    );
    const [account] = (await readLines(ENDS + blocks.join("\n"))).accounts;
    expect([rowsOf(account), account.transactions[0].payee]).toEqual([ROWS, "Mill Lane"]);
  });

  describe("and without an opening balance", () => {
    const rows = (first, second = "Jo") =>
      table(SIDES, `${first} 10.00 90.00`, `${second} 25.00 115.00`, "Pike Garage 20.00 95.00");

    it("has its first row's direction from its kind, or from the totals", async () => {
      expect(await rowsIn(rows("Cash withdrawal"))).toEqual(ROWS);
      expect(await rowsIn(`${rows("Mill Lane")}\n\nTotal credits: 25.00\nTotal debits: 30.00`)).toEqual(ROWS);
    });

    it.each([
      ["Mill Lane", "Jo", "unproved"],
      ["Cash withdrawal", "Purchase of our stock", "ambiguous-signs"],
    ])("is refused where %j comes first, and %j brings money in", async (first, second, code) => {
      await expect(readLines(rows(first, second))).rejects.toMatchObject({ code });
    });
  });
});

it.each(["■#", "¹#", "#²", "`#", "N#", "Ksh #", "KES #", "Rs. #/-"])(
  "reads amounts that are written as %s",
  async (form) => {
    const text = `${ENDS}Date|Description|Paid out\n2024-03-04|Mill Lane|5.00`;
    const written = text.replace(/\d+\.00/g, (digits) => form.replace("#", digits));
    expect(rowsOf((await readText(written)).accounts[0])).toEqual(["2024-03-04 -5.00"]);
  },
);

it("reads a point that a scan has put for the comma between thousands", async () => {
  const text = "Opening balance||1.100.00\nClosing balance||1,095.00\nDate|Description|Paid out\n2024-03-04|Mill|5.00";
  expect((await readText(text)).accounts[0].balances[0].amount).toBe("1100.00");
});

describe("a total of bare amounts", () => {
  const BILL = "Bank statement\nDate|Description|Amount\n2024-03-04|Mill Lane|10.00\n2024-03-18|Jo Weber|20.00\n\n";

  it("may stand in a sentence, which tells their direction", async () => {
    const { accounts } = await readText(`${BILL}You have spent a total of $30.00 this month.`);
    expect(rowsOf(accounts[0])).toEqual(["2024-03-04 -10.00", "2024-03-18 -20.00"]);
  });

  it("is asked about where nothing does", async () => {
    await expect(readText(`${BILL}|Total|30.00`)).rejects.toMatchObject({ code: "ambiguous-signs" });
  });
});

describe("the order of day and month", () => {
  const NAMES = ["Mill", "Pike", "Harbor", "Bakery", "Rail"];
  const statement = (above, names) =>
    `${above}\nOpening balance||10.00\nClosing balance||${10 - names.length}.00\nDate|Description|Paid out\n${names.map((name, at) => `0${at + 4}/03/2024|${name}|1.00`).join("\n")}`;

  it.each([
    ["Statement for March 2024", NAMES.slice(0, 2), "2024-03-04"],
    ["IFSC: EXMP0000001", NAMES.slice(0, 2), "2024-03-04"],
    ["Member FDIC", NAMES.slice(0, 1), "2024-04-03"],
    ["Statement", NAMES, "2024-03-04"],
  ])("follows from %j with the rows %j", async (above, names, first) => {
    expect((await readText(statement(above, names))).accounts[0].transactions[0].date).toBe(first);
  });

  it.each([
    ["Statement", NAMES.map(() => "Rent")],
    ["Member FDIC", NAMES],
  ])("is asked for under %j with the rows %j", async (above, names) => {
    await expect(readText(statement(above, names))).rejects.toMatchObject({ code: "ambiguous-date-order" });
  });
});

it.each(["March 1-31, 2024", "vom 1. bis 31. März 2024"])("takes %j for the period", async (period) => {
  const [account] = (await readText(`${period}\n${ENDS}Date|Description|Paid out\n4 Mar|Mill Lane|5.00`)).accounts;
  expect(account.coverage.days).toEqual([{ from: "2024-03-01", to: "2024-03-31" }]);
});
