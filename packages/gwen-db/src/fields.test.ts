import { expect, it } from "vitest";
import { accountFromFields, fieldReader, parseValue, transactionFields, transactionFromFields } from "./index.ts";

const account = { accountNumber: "1001", bankCode: "37040044", currency: "EUR" };
const row = {
  status: "pending",
  date: "2026-03-02",
  valueDate: "2026-03-01",
  amount: "-0.05",
  currency: "EUR",
  payee: "Grocer",
  purpose: "one\ntwo",
  externalId: "A1",
  counterparty: { iban: "DE89370400440532013000" },
};

it.each([
  ["-3451/100:USD", { amount: "-34.51", currency: "USD" }],
  ["5/1000", { amount: "0.005" }],
  ["300:EUR", { amount: "300.00", currency: "EUR" }],
  ["12,5", { amount: "12.50" }],
  ["-1/4", { amount: "-0.25" }],
  ["2714826150374441/2199023255552", { amount: "1234.56" }],
])("reads the value %s", (text, money) => {
  expect(parseValue(text)).toEqual(money);
});

it.each(["", "1/0", "1.5/10", "1e3", "1,000.00"])("refuses the value %j", (text) => {
  expect(() => parseValue(text)).toThrow(/is not an amount/);
});

it("takes a row to AqBanking's fields and back", () => {
  const fields = new Map(Object.entries(transactionFields(row, account)).map(([k, v]) => [k.toLowerCase(), v]));
  expect(fields.get("value")).toBe("-5/100:EUR");
  expect(transactionFromFields((name) => fields.get(name))).toEqual(row);
  expect(accountFromFields((name) => fields.get(name))).toEqual({ accountNumber: "1001", bankCode: "37040044" });
});

it("gives single fields, lines and styled values", () => {
  const style = { day: (day) => day.replaceAll("-", "/") };
  const names = ["Value/Value", "value/currency", "valutadate", "purpose[1]", "purpose[2]", "localBankCode", "nothing"];
  const cells = names.map((name) => fieldReader(name, style)(row, account));
  expect(cells).toEqual(["-0.05", "EUR", "2026/03/01", "two", "", "37040044", ""]);
});

it("never guesses a date or an amount", () => {
  expect(() => transactionFromFields((name) => ({ value: "1" })[name])).toThrow(/no date/);
  expect(() => transactionFromFields((name) => ({ date: "20260101" })[name])).toThrow(/no amount/);
});
