import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { saveRule } from "../../packages/books/src/rules/file.ts";
import { openFor } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

async function withRules(rules) {
  const tool = createTool();
  const banking = await openFor(tool);
  const statement = put(tool.folder, "a.csv", "Date,Payee,Amount\n2024-03-15,Bäckerei,-1.50\n");
  await banking.history.import(statement, { account: "1001", currency: "EUR" });
  return { tool, banking, file: put(tool.home, "rules.yaml", rules) };
}

it("keeps a rule working when its account is merged, and says when the account is gone", async () => {
  const { tool, banking } = await withRules(
    'rules:\n  - match: { account: "1001" }\n    set: { category: Expenses:Food }\n',
  );
  const [old] = await banking.accounts.find();
  const heir = await banking.accounts.add({ accountNumber: "ACT-1001" });
  await banking.accounts.merge(old, heir);
  expect(await tool.json("report --by category")).toMatchObject([{ key: "Expenses:Food" }]);
  expect(await banking.status()).toEqual([]);
  await banking.accounts.add({ accountNumber: "2002" });
  await banking.accounts.remove(heir, { force: true });
  expect(await banking.status()).toMatchObject([{ code: "rule-account-unknown", remedy: { line: 2 } }]);
});

it("refuses rules that are not UTF-8, and leaves them as they are", async () => {
  const bytes = Buffer.from("rules:\n  - match: { payee: Bäckerei }\n    set: { category: Expenses:Food }\n", "latin1");
  const { tool, banking, file } = await withRules(bytes);
  expect(await tool.run("report --by category")).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/line 2.*UTF-8/),
  });
  await expect(saveRule(file, { field: "payee", text: "Cinema", category: "Expenses:Fun" })).rejects.toThrow("UTF-8");
  expect(readFileSync(file)).toEqual(bytes);
  expect(await banking.status()).toMatchObject([{ code: "rules-unreadable", remedy: { line: 2 } }]);
});
