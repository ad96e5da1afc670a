import { readStatements } from "@banking-tool/core";
import { createContext } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import plugin, { balanceJson, transactionJson } from "./index.ts";

const account = { id: "1", accountNumber: "1001", currency: "JPY" };
const row = { status: "booked", date: "2026-01-05", amount: "-300.00" };
const balance = { type: "booked", date: "2026-01-05", amount: "7.00" };

const read = async (text, options) =>
  (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(text) }, options)).context;

async function write(transactions) {
  const context = { ...createContext(), accounts: [{ ...account, balances: [balance], transactions }] };
  return [...(await plugin.exporters[0].export(context, {}))].join("");
}

it("names the account, and spells amounts for their currency", () => {
  const foreign = { amount: "-0.60", currency: "KWD" };
  const shared = { accountId: "1", accountNumber: "1001", currency: "JPY" };
  expect(transactionJson({ ...row, foreign }, account)).toMatchObject({
    ...shared,
    amount: "-300",
    foreign: { amount: "-0.600" },
  });
  expect(balanceJson(balance, account)).toMatchObject({ ...shared, amount: "7" });
});

it("writes one row to a line", async () => {
  const text = await write(Array(450).fill({ ...row, id: undefined, purpose: '},{"id":', items: [row, row] }));
  expect(text.split("\n").filter((line) => line.startsWith('{"id":null'))).toHaveLength(450);
  expect(JSON.parse(text).accounts[0].transactions[449].purpose).toBe('},{"id":');
});

it("escapes what would steer a terminal", async () => {
  const payee = "a\u001b[2J\u009b\u202e";
  const text = await write([{ ...row, payee }]);
  expect(text).toMatch(/^[\n -~]+$/);
  expect(JSON.parse(text).accounts[0].transactions[0].payee).toBe(payee);
});

it("refuses a context that is cut off anywhere", async () => {
  const text = (await write([row])).trim();
  for (let length = 1; length < text.length; length++) {
    await expect(read(text.slice(0, length), { importer: "json" })).rejects.toMatchObject({ code: "truncated" });
  }
});

it("skips a bad row on request, naming its line", async () => {
  const context = await read(await write([{ ...row, date: "2026-02-30" }, row]), { skipBadRows: true });
  expect(context.accounts[0].transactions).toHaveLength(1);
  expect(context.warnings).toEqual([expect.stringMatching(/line 3: date must be a date/)]);
});

it("reads an empty listing, but takes no list of balances for rows", async () => {
  expect((await read("[]\n")).accounts).toEqual([]);
  await expect(read(JSON.stringify([balanceJson(balance, account)]))).rejects.toThrow(/status is missing/);
});

it.each([
  `"x":${"[".repeat(100)}`,
  `"x":"${"a".repeat(70_000)}"`,
  `"transactions":[{"date":"2026-01-05","amount":"${"1".repeat(50)}"}]`,
])("enforces the limits (%#)", async (member) => {
  await expect(read(`{"accounts":[{${member}}]}`)).rejects.toMatchObject({ code: "limit-exceeded", line: 1 });
});
