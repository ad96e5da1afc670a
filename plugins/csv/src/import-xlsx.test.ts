import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { put, scratch } from "../../../test/support/scratch.ts";
import { read } from "../test/support.ts";

const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value) => `<c><v>${value}</v></c>`;
const date = (serial) => `<c s="1"><v>${serial}</v></c>`;
const HEADER = `<row>${text("Date")}${text("Amount")}</row>`;
const MARCH = `${HEADER}<row>${date(45365)}${number(-12.5)}</row>`;

function workbook(sheets, properties = "", level = 6) {
  const names = Object.keys(sheets);
  const list = names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`).join("");
  const links = names.map((_, index) => `<Relationship Id="r${index}" Target="worksheets/${index}.xml"/>`).join("");
  const parts = [
    ["xl/workbook.xml", `<workbook>${properties}<sheets>${list}</sheets></workbook>`],
    ["xl/_rels/workbook.xml.rels", `<Relationships>${links}</Relationships>`],
    [
      "xl/styles.xml",
      '<s><numFmt numFmtId="164" formatCode="d/m/yy"/><cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>',
    ],
    ...names.map((name, index) => [`xl/worksheets/${index}.xml`, `<worksheet>${sheets[name]}</worksheet>`]),
  ];
  return Buffer.from(zipSync(Object.fromEntries(parts.map(([name, xml]) => [name, strToU8(xml)])), { level }));
}

it.each([
  ["12.300000000000001", "12.30"],
  ["-1250.0999999999999", "-1250.10"],
  ["7.0000000000000007E-2", "0.07"],
  ["-5.5511151231257827E-17", "0.00"],
  ["1.234", "1.234"],
  ["123456789012.34", "123456789012.34"],
])("reads the stored number %s as %s", async (stored, amount) => {
  const file = workbook({ A: `${HEADER}<row>${date("45365.99")}${number(stored)}</row>` });
  expect(await read(file)).toMatchObject({ format: "xlsx", rows: [`2024-03-14 ${amount}`] });
});

it("counts days from 1904 where the workbook does", async () => {
  const file = workbook({ A: `${HEADER}<row>${date(43903)}${number(-1)}</row>` }, '<workbookPr date1904="1"/>');
  expect((await read(file)).rows).toEqual(["2024-03-14 -1.00"]);
});

it("reads every sheet with a table, but not a copy of one", async () => {
  const april = `${HEADER}<row>${date(45396)}${number(-2)}</row>`;
  const months = workbook({ Notes: `<row>${text("Read me")}</row>`, March: MARCH, April: april });
  expect((await read(months)).rows).toEqual(["2024-03-14 -12.50", "2024-04-14 -2.00"]);
  const copied = workbook({ All: MARCH, Food: MARCH });
  await expect(read(copied)).rejects.toMatchObject({ code: "ambiguous-sheet" });
  expect((await read(copied, { profileFile: put(scratch(), "p.yaml", "sheet: food") })).rows).toHaveLength(1);
});

it("names the row of a bad cell, however far down", async () => {
  const file = workbook({ A: `${MARCH}<row r="1048576">${date(45366)}<c t="e"><v>#DIV/0!</v></c></row>` });
  await expect(read(file)).rejects.toMatchObject({ code: "bad-amount", line: 1048576 });
});

it("refuses a workbook that is cut off or changed", async () => {
  const file = workbook({ A: MARCH }, "", 0);
  await expect(read(file.subarray(0, -30))).rejects.toMatchObject({ code: "bad-workbook" });
  file.write("9", file.indexOf("-12.5") + 1);
  await expect(read(file)).rejects.toMatchObject({ code: "bad-workbook" });
});

it("refuses a workbook that says it unpacks past the limit", async () => {
  const file = workbook({ A: MARCH }, "", 0);
  const unpackedSizeAt = file.lastIndexOf("PK\x01\x02") + 24;
  file.writeUInt32LE(2 ** 30, unpackedSizeAt);
  await expect(read(file)).rejects.toMatchObject({ code: "limit-exceeded" });
});

it("refuses an endless text before it fills the memory", async () => {
  await expect(read(workbook({ A: " ".repeat(3_000_000) }))).rejects.toMatchObject({ code: "limit-exceeded" });
});

it("takes a profile file beside the classic profile name", async () => {
  const profileFile = put(scratch(), "default.yaml", "invert: true\n");
  expect((await read(workbook({ March: MARCH }), { profile: "default", profileFile })).rows).toEqual([
    "2024-03-14 12.50",
  ]);
});
