import { expect, it } from "vitest";
import { oneRow } from "../support/one-row.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const TINY_HEAP = { nodeFlags: ["--max-old-space-size=48"] };

/** What makes the row of each format's statement. */
const ROWS = {
  ofx1: /<STMTTRN>.*<\/STMTTRN>/s,
  camt: /<Ntry>.*<\/Ntry>/s,
  mt940: /:61:.*(?=:62F)/s,
  qif: /D03.*/s,
  csv: /2024.*/s,
  ctx: /transaction \{.*?\}\n/s,
  json: /\{"status".*?\}/s,
};

function manyRows(format, count) {
  return oneRow(format).replace(ROWS[format], (row) => new Array(count).fill(row).join(format === "json" ? "," : ""));
}

it.each([
  ["ofx1", 200_000],
  ["camt", 100_000],
  ["mt940", 300_000],
  ["qif", 500_000],
  ["csv", 300_000],
  ["ctx", 200_000],
  ["json", 300_000],
])("refuses a file of %s whose rows do not fit into the heap", async (format, count) => {
  const tool = createTool();
  put(tool.folder, "big", manyRows(format, count));
  const { code, stderr } = await tool.run("import big", TINY_HEAP);
  expect(stderr).toMatch(/^error: big\b.*too large for Node's 48 MB of memory.*--max-old-space-size=96\.\n$/);
  expect(code).toBe(3);
});

it("refuses to make a journal that does not fit, of rows that do", async () => {
  const tool = createTool();
  put(tool.folder, "big", manyRows("qif", 40_000));
  expect((await tool.run("convert big --to qif --outfile out", TINY_HEAP)).code).toBe(0);
  const { code, stderr } = await tool.run("convert big --to ledger", TINY_HEAP);
  expect(stderr).toContain("too large for Node's 48 MB of memory");
  expect(code).toBe(3);
});
