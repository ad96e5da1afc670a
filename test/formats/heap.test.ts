import { expect, it } from "vitest";
import { oneRow, zipOf } from "../support/one-row.ts";
import { pdfOf } from "../support/pdf.mjs";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";
import { workbookParts } from "../support/workbook.ts";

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
  put(tool.folder, "big", manyRows("qif", 25_000));
  expect((await tool.run("convert big --to qif --outfile out", TINY_HEAP)).code).toBe(0);
  const { code, stderr } = await tool.run("convert big --to ledger", TINY_HEAP);
  expect(stderr).toContain("too large for Node's 48 MB of memory");
  expect(code).toBe(3);
});

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const farCell = (index) => `<row><c r="ALL${index + 1}"><v>1</v></c></row>`;
const longCell = `<row><c t="inlineStr"><is><t>${"€".repeat(10_000)}</t></is></c></row>`;
const densePage = times(60, (line) => ({ text: "1 a ".repeat(35), x: 10, y: 20 + line * 12 }));

it.each([
  ["an OFX file's other elements", () => oneRow("ofx1").replace("<BANKMSG", `${"<X></X>".repeat(500_000)}$&`)],
  ["a CAMT entry's elements", () => oneRow("camt").replace("<Sts>", `${"<X><Y>1</Y></X>".repeat(150_000)}$&`)],
  ["a QIF file's splits", () => manyRows("qif", 100).replaceAll("MRent\n", () => "SFood\n$0.00\n".repeat(5000))],
  ["a workbook's empty cells", () => zipOf(workbookParts({ One: times(5000, farCell).join("") }))],
  ["a workbook's long texts", () => zipOf(workbookParts({ One: longCell.repeat(2000) }))],
  ["an HTML table's cells", () => `<html><table>${"<tr><td>2024-03-15<td>Rent<td>-12.34".repeat(100_000)}</table>`],
  ["a PDF's words", () => pdfOf(times(40, () => densePage))],
  ["a QIF file's padding", () => manyRows("qif", 100) + "a\0".repeat(3_000_000)],
  ["an MT940 file's old line ends", () => oneRow("mt940").replaceAll("\n", "@@") + "a@@".repeat(2_000_000)],
  [
    "a status report's elements",
    () => `<Document><CstmrPmtStsRpt>${"<a/>".repeat(500_000)}</CstmrPmtStsRpt></Document>`,
  ],
  ["a dry run's rows", () => manyRows("qif", 45_000)],
])("refuses %s where they do not fit", async (_, make) => {
  const tool = createTool();
  put(tool.folder, "big", make());
  const { code, stderr } = await tool.run("import big --dry-run", TINY_HEAP);
  expect(stderr).toMatch(/^error: big\b.*too large for Node's 48 MB of memory/);
  expect(code).toBe(3);
});

it("refuses to convert small files that do not fit together, and writes nothing", async () => {
  const tool = createTool();
  put(tool.folder, "small", manyRows("qif", 500));
  const { code, stdout, stderr } = await tool.run(
    ["convert", ...times(2000, () => "small"), "--to", "json"],
    TINY_HEAP,
  );
  expect(stderr).toMatch(/^error: small with the \d+ before it: .*too large for Node's 48 MB of memory.*\n$/);
  expect([code, stdout]).toEqual([3, ""]);
});

it.each([
  ["many orders", "", 300_000],
  ["many values", `char purpose=${"a,".repeat(10_000)}a\n`, 38],
  ["long texts", `char purpose="€${"a".repeat(10_000)}"\n`, 3000],
])("refuses to list the transfers of a context with %s", async (_, fields, count) => {
  const tool = createTool();
  put(tool.folder, "big", oneRow("ctx").replace(ROWS.ctx, `transaction {\n${fields}}\n`.repeat(count)));
  const { code, stderr } = await tool.run("listtransfers -c big", TINY_HEAP);
  expect(stderr).toContain("too large for Node's 48 MB of memory");
  expect(code).toBe(3);
});

it("counts a text that a workbook's cells share once for each of them", async () => {
  const parts = workbookParts({ One: '<row><c t="s"><v>0</v></c></row>'.repeat(10_000) });
  const type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml";
  const named = `<Override PartName="/xl/sharedStrings.xml" ContentType="${type}"/>$&`;
  parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", named);
  parts["xl/sharedStrings.xml"] = `<sst><si><t>${"a".repeat(60_000)}</t></si></sst>`;
  const tool = createTool();
  put(tool.folder, "big", zipOf(parts));
  const { code, stderr } = await tool.run("convert big --to json");
  expect(stderr).toContain("unpacked, the workbook is larger than the limit of 400 MB");
  expect(code).toBe(3);
});
