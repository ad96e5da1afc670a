import { expect, it } from "vitest";
import { csv, outcome } from "../../../../../test/support/matching.ts";

const FIRST = ["01-03 -50.13 Grocer", "01-08 -14.75 Zoo", "01-15 -41.00 Garage", "01-20 -27.71 River Grill"];
const SECOND = ["01-02 -9.20 Chemist", "01-08 -14.75 Zoo", "01-22 -32.40 River Grill", "01-28 -61.15 Books"];

function ofCard(rows, sourceFields) {
  const file = csv(rows);
  return { ...file, transactions: file.transactions.map((row) => ({ ...row, sourceFields })) };
}

it.each([
  ["Card Member", ["01-08", "01-08"]],
  ["Card No.", ["01-08", "01-08 doubtful"]],
])("loses no row of two files that differ in their %s", async (column, equals) => {
  const files = [ofCard(FIRST, { [column]: "1001" }), ofCard(SECOND, { [column]: "2002" })];
  expect(await outcome("-14.75 -27.71 -32.40 -41.00", ...files)).toEqual([...equals, "01-15", "01-20", "01-22"]);
});

it("loses no row of two files that each have one name under an unknown heading", async () => {
  const files = [ofCard(FIRST, { Kaarthouder: "A" }), ofCard(SECOND, { Kaarthouder: "B" })];
  expect(await outcome("-14.75 -27.71 -41.00", ...files)).toEqual(["01-08", "01-08 doubtful", "01-15", "01-20"]);
});

it("takes one holder's file for a part of the whole account's", async () => {
  const [first, second] = [ofCard(FIRST, { Cardholder: "A" }), ofCard(SECOND, { Cardholder: "B" })];
  const transactions = [...first.transactions, ...second.transactions.slice(0, 2)];
  const rows = await outcome("-14.75 -27.71 -41.00", { ...first, transactions }, second);
  expect(rows).toEqual(["01-08", "01-08", "01-15", "01-20"]);
});

it("asks about an equal row in two files of the same weeks that share no other", async () => {
  const others = (cents) => [11, 12, 13, 14, 16, 17, 18, 19].map((day) => `01-${day} -${day}.${cents} Shop`);
  const files = [csv([...FIRST, ...others(11)].sort()), csv([...SECOND, ...others("07")].sort())];
  expect(await outcome("-14.75 -27.71", ...files)).toEqual(["01-08", "01-08 doubtful", "01-20"]);
});
