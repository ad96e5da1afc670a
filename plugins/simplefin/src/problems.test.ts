import { expect, it } from "vitest";
import { concerns } from "./problems.ts";
import { readReply } from "./reply.ts";

const V1 = [
  { id: "ACT-1", name: "Savings", org: { name: "First Bank" } },
  { id: "ACT-2", name: "Gold Card", org: { name: "First Bank" } },
  { id: "ACT-3", name: "Checking", org: { name: "Acme Savings" } },
];
const V2 = [
  { id: "1", conn_id: "A" },
  { id: "2", conn_id: "A" },
  { id: "1", conn_id: "B" },
];

function concerned(json) {
  const { accounts, problems } = readReply(json);
  return accounts.map((account) => problems.some((problem) => concerns(problem, account)));
}

it.each([
  ["You must reauthenticate.", [true, true, true]],
  ["Connection to First Bank may need attention", [true, true, false]],
  ["Connection to Acme Savings may need attention", [false, false, true]],
  ["First Bank: Gold Card could not be updated", [false, true, false]],
  ["No data for ACT-3.", [false, false, true]],
  ["No data for ACT-33.", [true, true, true]],
])("finds whom %j concerns", (error, expected) => {
  expect(concerned({ accounts: V1, errors: [error] })).toEqual(expected);
});

it.each([
  [{ code: "act.failed", conn_id: "B", account_id: "1" }, [false, false, true]],
  [{ code: "con.unheard-of", conn_id: "A" }, [true, true, false]],
  [{ code: "act.failed" }, [true, true, true]],
  [{ code: "gen.api" }, [true, true, true]],
])("finds whom %j concerns, though it is also given as a sentence", (error, expected) => {
  expect(concerned({ accounts: V2, errlist: [{ ...error, msg: "Oops" }], errors: ["Oops"] })).toEqual(expected);
});

it("makes a message safe for a terminal", () => {
  const [{ message }] = readReply({ accounts: [], errors: [`\u001b[2Jpay\nnow${"!".repeat(900)}`] }).problems;
  expect(message).toMatch(/^\[2Jpay now!{400,500}\.\.\.$/);
});
