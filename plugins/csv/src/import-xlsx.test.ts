import * as XLSX from "@e965/xlsx";
import { strToU8, zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { put, scratch } from "../../../test/support/scratch.ts";
import { workbookParts } from "../../../test/support/workbook.ts";
import { read } from "../test/support.ts";

const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value) => `<c><v>${value}</v></c>`;
const date = (serial) => `<c s="1"><v>${serial}</v></c>`;
const HEADER = `<row>${text("Date")}${text("Amount")}</row>`;
const MARCH = `${HEADER}<row>${date(45365)}${number(-12.5)}</row>`;

function workbook(sheets, properties = "", level = 6) {
  const parts = Object.entries(workbookParts(sheets, { properties }));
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
  expect(await read(file, { invert: false })).toMatchObject({ format: "xlsx", rows: [`2024-03-14 ${amount}`] });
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

it("is not troubled by thousands of formatted, empty rows", async () => {
  const empty = `<row>${'<c s="1"/>\n          '.repeat(10)}</row>`.repeat(2500);
  expect((await read(workbook({ A: MARCH + empty }))).rows).toEqual(["2024-03-14 -12.50"]);
});

const TWO_ROWS = ["2024-03-04 -12.50", "2024-03-05 1900.00"];

function saved(bookType) {
  const day = (v) => ({ t: "n", v, z: "dd/mm/yyyy" });
  const rows = [
    ["Date", "Payee", "Amount"],
    [day(45355), "Bäckerei €", -12.5],
    [day(45356), "Pay", 1900],
  ];
  return XLSX.write(XLSX.utils.book_new(XLSX.utils.aoa_to_sheet(rows), "A"), { type: "buffer", bookType });
}

it.each(["xlsx", "biff8", "ods", "xlml"])("reads %s, and refuses it when it is cut off", async (type) => {
  const file = saved(type);
  const result = await read(file);
  expect(result.rows).toEqual(TWO_ROWS);
  expect(result.context.accounts[0].transactions[0].payee).toBe("Bäckerei €");
  await expect(read(file.subarray(0, file.length * 0.7))).rejects.toMatchObject({ code: "bad-workbook" });
});

const PAGE = `<html><head><meta charset="windows-1250"></head><body><table><tr><td>
<table><tr><td>Konto:</td><td>12345678</td></tr></table>
<TABLE border=1><TR><TH>Datum<TH>Name<TH>Betrag
<tr><td>04.03.2024</td><td><b>Łąka</b>&nbsp;&amp; Co &#8364;</td><td align=right>-12,50</td></tr>
<tr><td>05.03.2024<td><td>1.900,00</TABLE></td></tr></table></body></html>`;

it("reads a web page saved as a workbook, in its own charset and with its numbers as written", async () => {
  const result = await read(iconv.encode(PAGE, "windows-1250"));
  expect(result.rows).toEqual(TWO_ROWS);
  expect(result.context.accounts[0]).toMatchObject({ accountNumber: "12345678" });
  expect(result.context.accounts[0].transactions[0].payee).toMatch(/^Łąka\s& Co €$/);
});

it("refuses a page that is cut off, or that asks to log in", async () => {
  await expect(read(PAGE.slice(0, PAGE.indexOf("<tr><td>05")))).rejects.toMatchObject({ code: "bad-workbook" });
  await expect(read("<html><table><tr><td>User<td><input></table>")).rejects.toThrow("login");
});
