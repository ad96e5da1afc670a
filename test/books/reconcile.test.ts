import { expect, it } from "vitest";
import { openBooks } from "../support/books.ts";

const FIRST = "Date,Payee,Amount,Balance\n2024-12-10,Wages,400.00,500.00\n2024-12-12,Shop,-150.00,350.00\n";
const SECOND = "!Type:Bank\nD12/13/2024\nT-162.00\nPGarage\n^\nD12/20/2024\nT-30.00\nPFuel\n^\n";

it.each([
  ["158.00", []],
  ["320.00", ["162.00"]],
  ["350.00", ["192.00"]],
])("a typed balance of %s is held against the rows of the last file before it too", async (amount, differences) => {
  const { banking, importText } = await openBooks();
  await importText("first.csv", FIRST, { account: "giro", currency: "EUR" });
  await importText("second.qif", SECOND, { account: "giro" });
  const { check } = await banking.history.reconcile({ accountId: "1", date: "2024-12-20", amount });
  expect(check.differences.map((difference) => difference.amount)).toEqual(differences);
  expect(check.status).toBe(differences.length > 0 ? "differs" : "agrees");
});
