import { describe, expect, it } from "vitest";
import { pageOf } from "../support/pdf.mjs";
import { readPrinted, readText, rowsOf } from "./support.ts";

// What the statements of real banks do, each in its smallest form.

const ENDS = "1 March 2024 to 31 March 2024\nOpening balance||100.00\nClosing balance||70.00\n\n";
const HEADER = "Date|Description|Paid out|Paid in|Balance\n";
const BODY = "4 Mar|Mill Lane|10.00||90.00\n18 Mar|Pike Garage|20.00||70.00";
const ROWS = ["2024-03-04 -10.00", "2024-03-18 -20.00"];
const CARD = "1 March 2024 to 31 March 2024\nMinimum payment||5.00\nPrevious balance||0.00\nNew balance||30.00\n\n";

const accountIn = async (text) => (await readText(text)).accounts[0];
const rowsIn = async (text) => rowsOf(await accountIn(text));
const payeesOf = ({ transactions }) => transactions.map(({ payee, purpose }) => [payee, purpose].join(" ").trim());

describe("a row's date", () => {
  it.each([
    ["4|Mill Lane|10.00||90.00\nMar\n18|Pike Garage|20.00||70.00\nMar"],
    ["Mar|Mill Lane|10.00||90.00\n4\nMar|Pike Garage|20.00||70.00\n18"],
    ["04|Mill Lane|10.00||90.00\nMar\n24\n18|Pike Garage|20.00||70.00\nMar\n24"],
    ["03-|Mill Lane|10.00||90.00\n04\n03-|Pike Garage|20.00||70.00\n18"],
  ])("may wrap, as in %j", async (body) => {
    const account = await accountIn(ENDS + HEADER + body);
    expect([rowsOf(account), payeesOf(account)]).toEqual([ROWS, ["Mill Lane", "Pike Garage"]]);
  });

  it("may stand below its amount", async () => {
    const body = "|Mill Lane|10.00||90.00\n|4 March 2024\n\n|Pike Garage|20.00||70.00\n|18 March 2024";
    expect(await rowsIn(`${ENDS}|Description|Outgoing|Incoming|Amount\n${body}`)).toEqual(ROWS);
  });

  it("may stand above amounts whose columns have unknown names", async () => {
    const body = "4 Mar\n|Mill Lane|10.00||90.00\n18 Mar\n|Pike Garage|20.00||70.00";
    expect(await rowsIn(`${ENDS}Date|Description|Zolm|Brae|Balance\n${body}`)).toEqual(ROWS);
  });

  it("may follow its amount closely", async () => {
    const page = pageOf(`${ENDS}|Description|Paid out||Balance\n|Mill Lane|10.00||90.00\n|Pike Garage|20.00||70.00`);
    const dates = ["Date", "MAR04", "MAR18"].map((text, at) => ({ text, x: 406, y: 106 + at * 14 }));
    expect(rowsOf((await readPrinted([[...page, ...dates]])).accounts[0])).toEqual(ROWS);
  });

  it("may head the rows of its day, beside which stand their value dates", async () => {
    const body =
      "Buchungsdatum: 04.03.2024\nMill Lane||03.03.|-10.00\nBuchungsdatum: 18.03.2024\nPike Garage||18.03.|-20.00";
    const account = await accountIn(ENDS + body);
    expect([rowsOf(account), account.transactions[0].valueDate]).toEqual([ROWS, "2024-03-03"]);
  });

  it("is not the booking date in the letterhead", async () => {
    expect(await rowsIn(`Booking date: 31 March 2024\n${ENDS}${BODY}`)).toEqual(ROWS);
  });

  it("is the later of two on a card, whatever their columns are called", async () => {
    expect(await rowsIn(`${CARD}Date|Date listed|Description|Amount\n2 Mar|4 Mar|Mill Lane|30.00`)).toEqual([
      "2024-03-04 -30.00",
    ]);
  });

  it("is not taken from above the header, and a first row without one is not passed over", async () => {
    const body = `|Bakery|5.00||100.00\n${BODY}`;
    await expect(readText(`Statement date:|31 March 2024|Sheet 1\n${HEADER}${body}`)).rejects.toMatchObject({
      code: "bad-date",
    });
  });
});

describe("a box beside the table", () => {
  it("gives its balances, and has no part in the rows", async () => {
    const table = pageOf(
      `1 March 2024 to 31 March 2024\n${HEADER}${BODY.replace("\n", "\n5 Mar|Kiosk|1.00||89.00\n6 Mar|Refund||1.00|90.00\n|Till 4\n")}`,
    );
    const box = [
      ["At a glance", "", 64],
      ["Start balance", "100.00", 78],
      ["debit", "", 106],
      ["End balance", "70.00", 120],
    ].flatMap(([label, figure, y]) => [{ text: label, x: 570, y }, ...(figure ? [{ text: figure, x: 660, y }] : [])]);
    const { accounts, warnings } = await readPrinted([[...table, ...box]]);
    expect([payeesOf(accounts[0]), accounts[0].balances.map(({ amount }) => amount), warnings]).toEqual([
      ["Mill Lane", "Kiosk", "Refund Till 4", "Pike Garage"],
      ["100.00", "70.00"],
      [],
    ]);
  });

  it("makes no column of balances with one figure", async () => {
    const table = "Date|Description|Amount\n4 Mar|Mill Lane|-10.00||$30.00\n18 Mar|Pike Garage|-20.00";
    const { accounts, warnings } = await readText(ENDS + table);
    expect([rowsOf(accounts[0]), warnings]).toEqual([ROWS, []]);
  });
});

describe("a card", () => {
  const table = "Date|Description|Amount\n4 Mar|Mill Lane|28.00\n";

  it("has its undated interest on the period's last day", async () => {
    const interest = "\nInterest Charge on Purchases||2.00\nInterest Charge on Cash Advances||0.00";
    expect(await rowsIn(CARD + table + interest)).toEqual(["2024-03-04 -28.00", "2024-03-31 -2.00"]);
  });

  it("may have a shop called Total, with its reward beside the amount", async () => {
    const rows = "Date|Description|Cash|Amount\n4 Mar|Mill Lane|0.10|10.00\n18 Mar|Total Wine|0.20|20.00";
    expect(await rowsIn(CARD + rows)).toEqual(ROWS);
  });

  it("has no row in its due date and the figure beside that", async () => {
    const text = `${CARD}Payment due date|25 Apr 2024|Credits|9.00\n\n4 Mar|Mill Lane|30.00`;
    expect((await readText(text)).warnings).toEqual([]);
  });

  it("is known by a label that wraps", async () => {
    expect(await rowsIn(`${CARD.replace("Minimum payment", "Minimum\npayment")}4 Mar|Mill Lane|30.00`)).toEqual([
      "2024-03-04 -30.00",
    ]);
  });

  it("may end in credit, and is asked about if it began so too", async () => {
    const rows = "4 Mar|Mill Lane|10.00\n5 Mar|Kiosk|10.00\n6 Mar|Harbor|-90.00";
    const from = (opening, closing) => CARD.replace("||0.00", `||${opening}`).replace("30.00", closing) + rows;
    expect((await rowsIn(from("5.00", "-65.00")))[0]).toBe(ROWS[0]);
    await expect(readText(from("-5.00", "-75.00"))).rejects.toMatchObject({ code: "ambiguous-signs" });
  });
});

it("takes an amount in another currency, below the row's own, for text", async () => {
  const account = await accountIn(ENDS + HEADER + BODY.replace("10.00||90.00", "€10.00||€90.00\n|Abroad|$11.00"));
  expect([rowsOf(account), account.transactions[0].purpose]).toEqual([ROWS, "Abroad $11.00"]);
});

it("takes a balance under Debit as owed where the other has a sign", async () => {
  const table =
    "Date|Description|Debit|Credit\n|Opening balance|10.00\n4 Mar 2024|Harbor||30.00\n|Closing balance||+20.00";
  expect((await accountIn(table)).balances.map(({ amount }) => amount)).toEqual(["-10.00", "20.00"]);
});

describe("the period", () => {
  it.each(["01 Mar - 31 Mar 2024", "Billing period: 03/01/24-03/31/24"])("may be written %j", async (period) => {
    const { coverage } = await accountIn(ENDS.replace(/.*/, period) + HEADER + BODY);
    expect(coverage.days).toEqual([{ from: "2024-03-01", to: "2024-03-31" }]);
  });

  it("does not begin before the opening balance", async () => {
    const text = `Opening balance 29 Feb 2024||100.00\n${HEADER}${BODY}\n|Closing balance|||70.00\n\nFees 1 Jan 2024 to 31 Mar 2024`;
    const { coverage, balances } = await accountIn(text);
    expect([coverage.days[0].from, balances[0].date]).toEqual(["2024-03-01", "2024-03-01"]);
  });
});

describe("several accounts", () => {
  const second = `Savings - 9920001\n${ENDS.replace("100.00", "50.00").replace("70.00", "55.00")}${HEADER}9 Mar|Interest||5.00|55.00`;

  it.each([
    ["Everyday Checking - 4411001", "4411001"],
    ["Account number ending in: 4411", "4411"],
    ["Compte Courant n° 05 000 13M 026", "0500013M026"],
  ])("may be named by a title such as %j", async (title, number) => {
    const { accounts } = await readText(`${title}\n${ENDS}${HEADER}${BODY}\f${second}`);
    expect(accounts.map(({ accountNumber }) => accountNumber)).toEqual([number, "9920001"]);
  });

  it.each([HEADER + BODY, "Date|Description|Amount\n4 Mar|Mill Lane|-10.00\n18 Mar|Pike Garage|-20.00"])(
    "are refused if the first does not add up, and it is not left out: %j",
    async (table) => {
      await expect(readText(`${ENDS}${table.replace("10.00", "11.00")}\f${second}`)).rejects.toMatchObject({
        code: "unproved",
      });
    },
  );
});

it("joins an account's statements where the latest comes first", async () => {
  const april = `1 April 2024 to 30 April 2024\nOpening balance||70.00\nClosing balance||65.00\n\n${HEADER}2 Apr|Kiosk|5.00||65.00`;
  const { accounts } = await readText(
    [april, ENDS + HEADER + BODY].map((part) => `Account number:|7001\n${part}`).join("\f"),
  );
  expect(accounts.map(rowsOf)).toEqual([[...ROWS, "2024-04-02 -5.00"]]);
});

it("passes over rows that are listed again by their kind", async () => {
  const list = (heading, row) => `\n\n\n${heading}\nDate|Description|Amount\n${row}`;
  const again = [
    list("Card purchases", "4 Mar|Mill Lane|10.00"),
    list("Fees", "5 Mar|Service|1.00"),
    list("Deposits", "6 Mar|Refund|1.00"),
  ];
  const body = BODY.replace("\n", "\n5 Mar|Service|1.00||89.00\n6 Mar|Refund||1.00|90.00\n");
  const { accounts, warnings } = await readText(ENDS + HEADER + body + again.join(""));
  expect([accounts[0].transactions.length, warnings]).toEqual([4, []]);
});

describe("a card's bill", () => {
  const BILL =
    "1 March 2024 to 31 March 2024\nTotal amount due||30.00\n\nDate|Description|Amount\n4 Mar|Mill Lane|10.00\n18 Mar|Pike Garage|20.00";

  it("is proved by the amount due, if it brings nothing forward", async () => {
    expect(await rowsIn(BILL)).toEqual(ROWS);
    await expect(readText(`Previous balance||5.00\n${BILL}`)).rejects.toMatchObject({ code: "unproved" });
  });

  it("is asked about if its purchases stand under Deposits", async () => {
    const text = `${CARD}Date|Description|Withdrawals|Deposits\n4 Mar|Mill Lane||10.00\n18 Mar|Pike Garage||20.00`;
    await expect(readText(text)).rejects.toMatchObject({ code: "ambiguous-signs" });
    expect(rowsOf((await readText(text, { invert: true })).accounts[0])).toEqual(ROWS);
  });

  it("has no rows in its instalment plans", async () => {
    const plans = "\n\n\nInstalment plans\nDate|Description|Amount|Balance\n2 Mar|Sofa|500.00|400.00";
    expect(await rowsIn(CARD + BILL.slice(BILL.indexOf("Date|")) + plans)).toEqual(ROWS);
  });
});

describe("daily balances", () => {
  const table = "Date|Description|Amount\n4 Mar|Mill Lane|-10.00\n18 Mar|Pike Garage|-20.00";
  const daily = "\n\n\nDate|Balance|Date|Balance\n4 Mar|90.00|18 Mar|70.00";

  it("are no rows, and do not stand in for the closing balance", async () => {
    expect(await rowsIn(ENDS + table + daily)).toEqual(ROWS);
    await expect(readText(ENDS + table.replace(/\n18.*/, "") + daily)).rejects.toMatchObject({ code: "unproved" });
  });
});

it("finds balances that stand well below their labels", async () => {
  const summary = "Account|Opening balance|Closing balance\n\n\nCurrent|100.00|60.00\n\n\n";
  await expect(readText(summary + HEADER + BODY)).rejects.toThrow("closing balance 60.00");
});

it("gives a day's date to its further rows, however tall they are", async () => {
  const body = BODY.replace("\n18 Mar", "\n\n\n\n\n\n");
  expect(await rowsIn(ENDS + HEADER + body)).toEqual(["2024-03-04 -10.00", "2024-03-04 -20.00"]);
});

it("takes bare amounts for money in beside those with a minus, also where some are called deposits", async () => {
  const rows = "4 Mar|Mill Lane|Card|-60.00\n5 Mar|Harbor|Deposit|20.00\n6 Mar|Payroll|Transfer|10.00";
  expect(await rowsIn(`${ENDS}Date|Description|Type|Amount\n${rows}`)).toEqual([
    "2024-03-04 -60.00",
    "2024-03-05 20.00",
    "2024-03-06 10.00",
  ]);
});

describe("a German row that begins with its kind", () => {
  it.each([
    ["Lastschrift", "Stadtwerke Nord", ["Stadtwerke Nord", "Lastschrift", "Lastschrift"]],
    ["SEPA Überweisung an", "Jo Weber\n|Miete", ["Jo Weber", "Miete SEPA Überweisung", "SEPA Überweisung"]],
    [
      "Kartenzahlung girocard PN:931",
      "Hofladen",
      ["Hofladen", "Kartenzahlung girocard PN:931", "Kartenzahlung girocard"],
    ],
    ["Lastschrift Stadtwerke Nord", "Abschlag", ["Stadtwerke Nord", "Abschlag Lastschrift", "Lastschrift"]],
    ["Lastschrift", "Mandat: M-17", ["Lastschrift", "Mandat: M-17", undefined]],
    ["Gutschriften GmbH", "Abschlag", ["Gutschriften GmbH", "Abschlag", undefined]],
  ])("has as payee the name, if there is one: %s, %j", async (first, below, expected) => {
    const { transactions } = await accountIn(`${ENDS}${HEADER}4 Mar|${first}|30.00||70.00\n|${below}`);
    expect(transactions.map(({ payee, purpose, type }) => [payee, purpose, type])).toEqual([expected]);
  });
});
