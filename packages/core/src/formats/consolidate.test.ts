import { createContext } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import { consolidate } from "./consolidate.ts";

const coffee = { status: "booked", date: "2024-03-04", amount: "-3.50", payee: "Coffee" };

function rowCounts(...statements) {
  const accounts = statements.map(([details, count]) => ({
    ...details,
    balances: [],
    transactions: Array(count).fill(coffee),
  }));
  return consolidate({ ...createContext(), accounts }).accounts.map(({ transactions }) => transactions.length);
}

it("gives an account once however it is named, with the larger count of equal rows", () => {
  expect(
    rowCounts([{ iban: "DE89370400440532013000" }, 1], [{ bankCode: "37040044", accountNumber: "532013000" }, 2]),
  ).toEqual([2]);
});

it("keeps apart what may be different accounts", () => {
  expect(rowCounts([{}, 1], [{}, 1])).toEqual([1, 1]);
  expect(rowCounts([{ accountNumber: "1", bankCode: "10" }, 1], [{ accountNumber: "1", bankCode: "20" }, 1])).toEqual([
    1, 1,
  ]);
  expect(
    rowCounts([{ accountNumber: "1", type: "checking" }, 1], [{ accountNumber: "1", type: "savings" }, 1]),
  ).toEqual([1, 1]);
});
