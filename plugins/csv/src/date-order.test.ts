import { describe, expect, it } from "vitest";
import { lines, read } from "../test/support.ts";

const PLAIN = "Date,Text,Amount";

describe("dates that all fit both orders", () => {
  it.each([
    ["day first, by the bank's country", "Date,Text,Amount,Chq No", "03/04/2025,Ann,-5.10,"],
    ["day first, by the bank's country", PLAIN, "03/04/2025,UPI/4411/Ann,-5.10"],
    ["day first, by the bank's country", PLAIN, "03/04/2025,PayNow to Ann,-5.10"],
    ["day first, by the bank's country", "IBAN,BE68 5390 0754 7034", PLAIN, "03/04/2025,Ann,-5.10"],
    ["month first, by the bank's country", PLAIN, "03/04/2025,Zelle payment to Ann,-5.10"],
    ["month first, by the bank's country", "Status,Date,Description,Debit,Credit", "Cleared,03/04/2025,Ann,5.10,"],
    [
      "month first, by the bank's country",
      "Details,Posting Date,Description,Amount,Type",
      "DEBIT,03/04/2025,Ann,-5.10,",
    ],
    ["day first, by the currency or language", PLAIN, "03/04/2025,Ann,-£5.10", "04/04/2025,Ann,-£6.10"],
    ["day first, by the currency or language", "Date,Libellé,Montant,Solde", "03/04/2025,Ann,-5.10,20.00"],
    [
      "month first, by the days between each row's two dates",
      "Posted Date,Transaction Date,Text,Amount",
      "03/04/2025,03/02/2025,Ann,-5.10",
      "05/07/2025,05/06/2025,Ann,-6.10",
    ],
    [
      "month first, by differing rows within one month",
      PLAIN,
      "03/04/2025,Corner bakery,-5.10",
      "03/06/2025,Ann,-6.10",
      "03/09/2025,Water,-7.10",
      "03/10/2025,Zed,-8.10",
    ],
    ["month first, by the bank's country", PLAIN, "03/04/2025,ACH DEPOSIT Acme,5.10", "03/06/2025,Ann,-6.10"],
    ["month first, by the bank's country", "Date (UTC),Description,Amount,Status", "03-04-2025,Ann,-5.10,Sent"],
    ["month first, by the currency or language", `${PLAIN},Check #`, "03/04/2025,Ann,-5.10,", "03/06/2025,Bo,-6.10,"],
    ["day first, by the currency or language", "Datum,Tegenrekening,Bedrag", "03/04/2025,1234567,-5.10"],
    [
      "day first, by the currency or language",
      "Data,Valor (em US$),Valor (em R$)",
      "03/04/2025,,-5.10",
      "05/04/2025,,-6.10",
    ],
    ["day first, by the bank's country", `${PLAIN},Card Member,Town/City,Postcode`, "03/04/2025,Ann,5.10,A,,"],
    ["month first, by the bank's country", `${PLAIN},Card Member,City/State,Zip Code`, "03/04/2025,Ann,5.10,A,,"],
    [
      "year first, by dates that would otherwise lie years apart",
      PLAIN,
      ...["15-01-05", "15-01-02", "14-12-29", "14-12-27"].map((date) => `${date},Ann,-5.10`),
    ],
    ["day first, by the bank's country", "Date,Other Party,Amount", "03/04/2025,Ann,-5.10"],
  ])("are read %s", async (how, ...rows) => {
    expect((await read(lines(...rows))).explanation).toContain(`Dates: ${how}`);
  });

  it.each([
    ["a currency alone", PLAIN, "03/04/2025,Ann,-£5.10"],
    ["a language alone", "Datum,Omschrijving,Bedrag", "03/04/2025,Ann,-5.10"],
    ["dollars", PLAIN, "03/04/2025,Ann,-$5.10", "03/05/2025,Ann,-$6.10"],
    ["another party's IBAN", `${PLAIN},Payee IBAN`, "03/04/2025,Ann,-5.10,BE68539007547034"],
    ["marks of two countries", PLAIN, "03/04/2025,Zelle to Ann,-5.10", "03/04/2025,NEFT Ann,-6.10"],
    ["a country, and dates that are closer the other way", PLAIN, "03/04/2025,NEFT A,-5.10", "03/05/2025,NEFT A,-6.10"],
    ["American Express", "Datum,Text,Kortmedlem,Belopp", "03/04/2025,Bok,A,5.10", "04/04/2025,Bok,A,6.10"],
    [
      "three rows that may be monthly",
      PLAIN,
      "01/03/2025,Rent,-5.10",
      "01/04/2025,Dues,-6.10",
      "01/05/2025,Loan,-7.10",
    ],
  ])("are asked about with %s", async (_, ...rows) => {
    await expect(read(lines(...rows))).rejects.toMatchObject({ code: "ambiguous-date-order" });
  });
});

it("asks about three dates that may be one day of three months", async () => {
  const rows = ["04/06/2025,Corner bakery,-5.10", "05/06/2025,Ann,-6.10", "07/06/2025,Water,-7.10"];
  await expect(read(lines(PLAIN, ...rows))).rejects.toMatchObject({ code: "ambiguous-date-order" });
});

it("reads a year of two digits as Thai under a Thai header, and else never as one before 1980", async () => {
  expect((await read(lines("วันที่,รายการ,จำนวนเงิน", "14/03/69,Zed,-5.10"))).rows).toEqual(["2026-03-14 -5.10"]);
  await expect(read(lines(PLAIN, "14/03/69,Zed,-5.10"))).rejects.toMatchObject({ code: "bad-date" });
});

it("reads bare digits between apostrophes", async () => {
  expect((await read(lines(PLAIN, "'14032025',Zed,-5.10"))).rows).toEqual(["2025-03-14 -5.10"]);
});

it("asks where the rows speak against the order of the header's profile", async () => {
  const header = "Transaction Date,Posted Date,Card No.,Description,Category,Debit,Credit";
  const file = lines(header, "02/06/2025,03/06/2025,1,Zed,,6.30,", "07/06/2025,09/06/2025,1,Orla,,5.10,");
  await expect(read(file)).rejects.toMatchObject({ code: "ambiguous-date-order" });
  expect((await read(file, { dateOrder: "dmy" })).rows).toEqual(["2025-06-03 -6.30", "2025-06-09 -5.10"]);
});

it("leaves out a row that is called cancelled in place of its booking date", async () => {
  const file = lines("Posted Date,Text,Amount", "2025-03-14,Zed,-5.10", "Cancelled,Orla,-1.00");
  expect(await read(file)).toMatchObject({ rows: ["2025-03-14 -5.10"], warnings: [expect.stringMatching(/line 3/)] });
});
