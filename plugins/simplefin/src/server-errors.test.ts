import { expect, it } from "vitest";
import { readReply } from "./reply.ts";
import { concerns } from "./server-errors.ts";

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
  const { accounts, errors } = readReply(json);
  return accounts.map((account) => errors.some((error) => concerns(error, account)));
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
  [{ code: "gen.unheard-of" }, [true, true, true]],
  [{ code: "con.auth", conn_id: "C" }, [true, true, true]],
])("finds whom %j concerns, though it is also given as a sentence", (error, expected) => {
  expect(concerned({ accounts: V2, errlist: [{ ...error, msg: "Oops" }], errors: ["Oops"] })).toEqual(expected);
});

it("makes a message safe for a terminal", () => {
  const [{ message }] = readReply({ accounts: [], errors: [`\u001b[2Jpay\nnow${"!".repeat(900)}`] }).errors;
  expect(message).toMatch(/^\[2Jpay now!{400,500}\.\.\.$/);
});

it.each([
  [{ code: "con.auth", conn_id: "MBR-1" }, [true, false]],
  [{ code: "act.failed", conn_id: "MBR-1", account_id: "1" }, [true, false]],
  [{ code: "con.auth", conn_id: "other", msg: "Second Bank wants a new password" }, [false, true]],
  [{ code: "con.auth", conn_id: "BR-1" }, [true, true]],
])("finds whom %j concerns, where the accounts spell their connection otherwise", (error, expected) => {
  const accounts = ["MX-MBR-1", "MX-MBR-11"].map((conn_id) => ({ id: "1", conn_id }));
  const connections = [{ conn_id: "MX-MBR-11", name: "Second Bank - Ann", org_name: "Second Bank" }];
  expect(concerned({ accounts, connections, errlist: [error] })).toEqual(expected);
});

it.each([
  [{ code: "gen.api", msg: "Range exceeds recommended range of 45 days. It may be capped." }, false],
  ["Requested date range exceeds recommended range of 45 days.", false],
  [{ code: "gen.api", msg: "Range exceeds limit of 90 days and was capped." }, true],
])("tells whether %j casts doubt on the data", (error, expected) => {
  expect(concerned({ accounts: V2, errlist: [error] })).toEqual(V2.map(() => expected));
});
