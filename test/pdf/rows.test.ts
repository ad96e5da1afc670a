import { describe, expect, it } from "vitest";
import { pageOf, pdfOf, widthOf } from "../support/pdf.mjs";
import { readPdf, readPrinted, readText, rowsOf } from "./support.ts";

const ENDS = "1 March 2024 to 31 March 2024\nOpening balance||100.00\nClosing balance||70.00\n\n";
const HEADER = "Date|Description|Paid out|Paid in|Balance\n";
const ROWS = ["2024-03-04 -10.00", "2024-03-18 -20.00"];
const BODY = "4 Mar|Mill Lane|10.00\n18 Mar|Pike Garage|20.00";

const accountIn = async (text) => (await readText(text)).accounts[0];
const rowsIn = async (text) => rowsOf(await accountIn(text));

describe("a description with a date and an amount", () => {
  const NOTES = [
    "02/03/2024 12.50",
    "2 Mar 12.50 USD",
    "2 Mar 2024 USD 12.50 at 1.25",
    "Bought on 2 Mar 2024 for 12.50",
    "Rate of 02/03/2024 1.25",
  ];
  const HEADERS = [HEADER, "Date|Description|Amount\n", "Zolm|Quivrath|Brae\n", ""];

  it.each(HEADERS.flatMap((header) => NOTES.map((note) => [note, header])))(
    "%j is text under %j",
    async (note, header) => {
      const body = `4 Mar|Mill Lane|-10.00\n|${note}\n18 Mar|Pike Garage|-20.00\n|${note}`;
      const { accounts, warnings } = await readText(ENDS + header + body);
      expect([rowsOf(accounts[0]), warnings]).toEqual([ROWS, []]);
      expect(accounts[0].transactions.map(({ purpose }) => purpose)).toEqual([note, note]);
    },
  );
});

describe("a row", () => {
  it("whose day does not exist is refused, and does not take the date above it", async () => {
    await expect(readText(ENDS + HEADER + BODY.replace("18 Mar", "38 Mar"))).rejects.toMatchObject({
      code: "bad-date",
    });
  });

  it("may be a shop that is called like a balance", async () => {
    expect(await rowsIn(ENDS + HEADER + BODY.replace("Mill Lane", "New Balance Boston MA"))).toEqual(ROWS);
  });

  it("may be a payment that is named after the balance before", async () => {
    expect(await rowsIn(ENDS + HEADER + BODY.replace("Mill Lane", "Geincasseerd vorig saldo"))).toEqual(ROWS);
  });

  it("may be a purchase and its refund at a shop that is called just New Balance", async () => {
    const shoes = "5 Mar|NEW BALANCE|89.99\n9 Mar|NEW BALANCE||89.99\n18 Mar";
    const rows = await rowsIn(ENDS + HEADER + BODY.replace("18 Mar", shoes));
    expect(rows).toEqual([ROWS[0], "2024-03-05 -89.99", "2024-03-09 89.99", ROWS[1]]);
  });

  it("may have its direction as a word in a column of its own", async () => {
    const table = "Date|Description|Type|Amount\n4 Mar|Mill Lane|Withdrawal|50.00\n18 Mar|Harbor|Deposit|20.00";
    expect(await rowsIn(ENDS + table)).toEqual(["2024-03-04 -50.00", "2024-03-18 20.00"]);
  });

  it("may have a note in the margin right after its amount", async () => {
    const page = pageOf(`${ENDS}Date|Description|Paid out\n${BODY}`);
    const note = { text: "see overleaf", x: 403, y: page.at(-1).y };
    expect(rowsOf((await readPrinted([[...page, note]])).accounts[0])).toEqual(ROWS);
  });

  it("may have a description that all but touches its amount", async () => {
    const page = pageOf(ENDS + HEADER + BODY);
    const text = { text: "bond", x: 400 - widthOf("20.00") - 1.7, right: true, y: page.at(-1).y };
    expect(rowsOf((await readPdf(pdfOf([[...page, text]]))).accounts[0])).toEqual(ROWS);
  });

  it("may have a description that runs into its amount", async () => {
    const page = pageOf(`${ENDS}${HEADER}4 Mar|Mill Lane|10.00||90.00\n18 Mar||Pike *DISPUTED*20.00||70.00`);
    expect(rowsOf((await readPrinted([page])).accounts[0])).toEqual(ROWS);
  });

  it("may have its amount and its balance together, some lines below its date", async () => {
    const body = "4 Mar|Mill Lane\n|Card\n||10.00 90.00\n18 Mar|Pike Garage\n|Card\n||20.00 70.00";
    expect(await rowsIn(`${ENDS}Date|Description|Paid out||Balance\n${body}`)).toEqual(ROWS);
  });

  it("may have bars in its description", async () => {
    const page = pageOf(`${ENDS}${HEADER}4 Mar|Mill / 1 / 2|10.00\n18 Mar|Pike / 3 / 4|20.00`);
    const barred = page.map((item) => ({ ...item, text: item.text.replaceAll("/", "|") }));
    expect(rowsOf((await readPrinted([barred])).accounts[0])).toEqual(ROWS);
  });

  it("of a card has the later of two dates that no name tells apart", async () => {
    const card =
      "Minimum payment||5.00\nPrevious balance||0.00\nNew balance||30.00\n\n2 Mar 2024 4 Mar 2024 Mill Lane||30.00";
    expect(await rowsIn(card)).toEqual(["2024-03-04 -30.00"]);
  });

  it("may be some weeks later than the page's only full date", async () => {
    expect(await rowsIn(ENDS.replace(/.*/, "Issued 1 March 2024") + HEADER + BODY)).toEqual(ROWS);
  });
});

it("passes over a balance that is carried to the next page, whatever it is called", async () => {
  const body = BODY.replace("\n", `\n|Vorlum||90.00\f${HEADER}|Vorlum||90.00\n`);
  expect(await rowsIn(ENDS + HEADER + body)).toEqual(ROWS);
});

it("does not leave out a table's last lines where no closing balance shows that they are no rows", async () => {
  const body = "4 Mar|Mill Lane|10.00||90.00\n9 Mar|Bakery|5.00||85.00\n12 Mar|Kiosk|5.00||80.00\n|Pike Garage|21.00";
  await expect(readText(ENDS.replace(/Closing.*\n/, "") + HEADER + body)).rejects.toMatchObject({ code: "unproved" });
});

it("does not let a total prove rows that miss a stated balance", async () => {
  const ends = ENDS.replace("Closing balance||70.00", "Balance||60.00");
  await expect(readText(`${ends}${HEADER}${BODY}\n|Total|30.00`)).rejects.toMatchObject({ code: "unproved" });
});

it("asks for the order of dates where a country's custom would put the rows out of sequence", async () => {
  const body = "01/09/2024|Mill Lane|10.00\n02/03/2024|Bakery|5.00\n02/07/2024|Pike Garage|15.00";
  await expect(readText(ENDS.replace(/.*/, "Currency:|GBP") + HEADER + body)).rejects.toMatchObject({
    code: "ambiguous-date-order",
  });
});

it.each([
  ["Statement en euros", "EUR"],
  ["Swiss Franc", "CHF"],
  ["Currency: Emirates Dirham - AED", "AED"],
  ["Fees abroad are paid in EUR\nFee||$1.00", undefined],
])("takes %j for the currency %s", async (line, currency) => {
  expect((await accountIn(`${line}\n${ENDS}${HEADER}${BODY}`)).currency).toBe(currency);
});

it("does not take a total for the one row when the rows above it do not add up", async () => {
  const table =
    "Date|Description|Paid out\n4 Mar|Mill Lane|10.00\n18 Mar|Pike Garage|21.00\n|Total des opérations|30.00";
  await expect(readText(ENDS + table)).rejects.toMatchObject({ code: "unproved" });
});

it("takes its pages' numbers to show that one is missing, where no two balances could", async () => {
  const page = `${HEADER}4 Mar|Mill Lane|10.00||90.00\n18 Mar|Pike Garage|20.00||70.00\n\n\nPage 1 of 2`;
  await expect(readText(ENDS.replace(/Closing.*\n/, "") + page)).rejects.toThrow("page 1 of 2, but page 2 is missing");
  expect(await rowsIn(ENDS + page.replace("\n\n", "\nClosing balance||||70.00\n"))).toEqual(ROWS);
});
