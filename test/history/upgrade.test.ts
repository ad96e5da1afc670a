import { cpSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

// Two card statements as format 1 stored them: it took June's -31.50 for the hold of July's -39.90.
const SAMPLE = join(root, "test/samples/format-1-card");

function copyOfSample() {
  const tool = createTool();
  mkdirSync(tool.home);
  cpSync(join(SAMPLE, "banking.db"), join(tool.home, "banking.db"));
  return tool;
}

it("a lost row comes back and is reported, while the others keep their ids and edits", async () => {
  const tool = copyOfSample();
  const { stdout, stderr } = await tool.ok("listtrans --history --json");
  expect(JSON.parse(stdout)).toMatchObject([
    { id: "72xrw9gqf5-1", amount: "-64.00" },
    { id: "1nu7bqhcqg-1", amount: "-18.00", category: "Expenses:Travel" },
    { date: "2025-06-14", amount: "-31.50" },
    { id: "72xrw9gqf5-2", amount: "-39.90" },
    { id: "1nu7bqhcqg-3", amount: "-52.00" },
  ]);
  expect(stderr).toMatch(/came back: 2025-06-14 -31.50 USD/);
  expect(existsSync(join(tool.home, "before-format-2.backup"))).toBe(true);
  const items = await (await openFor(tool)).status();
  expect(items).toContainEqual(
    expect.objectContaining({ code: "rows-restored", message: expect.stringContaining("-31.50") }),
  );
});

it.each([
  ["whole.journal", "-31.50"],
  ["monthly.journal", "-39.90"],
])("%s gains only the row that it lacks", async (name, lacking) => {
  const tool = copyOfSample();
  const journal = join(tool.folder, name);
  cpSync(join(SAMPLE, name), journal);
  const before = readFileSync(journal, "utf8");
  for (const _ of [1, 2]) await tool.ok(`export --to hledger -o ${name} --append --no-opening`);
  const after = readFileSync(journal, "utf8");
  expect(after.startsWith(before)).toBe(true);
  expect(after.slice(before.length).match(/-\d+\.\d\d/g)).toEqual([lacking]);
});
