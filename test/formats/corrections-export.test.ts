import { expect, it } from "vitest";
import { asFile } from "../support/history.ts";
import { put } from "../support/scratch.ts";
import { statement } from "../support/statement-lines.ts";
import { createTool } from "../support/tool.ts";

const ROWS = [
  "03-01 -10.00 Shop #a",
  "03-01 -11.00 Shop #b replaces:a",
  "03-01 -12.00 Shop #c replaces:b",
  "03-14 -5.00 Cafe #d",
  "03-14 -5.00 Cafe #e deletes:d",
  "03-15 -7.00 Baker #f",
];

async function convertTo(format) {
  const tool = createTool();
  put(tool.folder, "in.ofx", await asFile("ofx", statement("ofx", "03-01..03-31", ROWS, { closing: "81.00" })));
  const written = await tool.ok(`convert in.ofx --to ${format}`);
  put(tool.folder, "out", written.stdout);
  const readBack = async () => JSON.parse((await tool.ok("convert out --to json")).stdout).accounts[0].transactions;
  return { ...written, readBack };
}

it.each(["csv", "qif", "mt940", "camt"])("%s gets what stands after the bank's corrections", async (format) => {
  const { stderr, readBack } = await convertTo(format);
  expect((await readBack()).map(({ amount }) => amount)).toEqual(["-12.00", "-7.00"]);
  expect(stderr).toContain("deleted or replaced were left out (4)");
});

it("so does a journal", async () => {
  const { stdout, stderr } = await convertTo("hledger");
  expect(stdout.match(/-\d+\.00(?= EUR)/g)).toEqual(["-100.00", "-12.00", "-7.00"]);
  expect(stderr).toContain("deleted or replaced were left out (4)");
});

it.each(["ofx", "json", "ctx"])("%s keeps the corrections themselves", async (format) => {
  const rows = await (await convertTo(format)).readBack();
  expect(rows.map(({ corrects }) => corrects?.externalId ?? "")).toEqual(["", "a", "b", "", "d", ""]);
});
