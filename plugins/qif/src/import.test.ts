import { readStatements } from "@banking-tool/core";
import { describe, expect, it } from "vitest";
import plugin from "./index.ts";

const read = async (lines, options) => {
  const file = { name: "f", bytes: Buffer.from(lines.replaceAll("|", "\n")) };
  return (await readStatements(plugin.importers, file, options)).context;
};
const column = (context, name) => context.accounts.flatMap((account) => account.transactions.map((row) => row[name]));
const dated = (...dates) => `!Type:Bank|${dates.map((date) => `D${date}|T1|^|`).join("")}`;

describe("dates", () => {
  it.each(["12/25/2006", "25.12.06", "12/25' 6", "2006-12-25", "20061225", "25 December 2006", "Dec 25, 2006 09:30"])(
    "reads %s",
    async (date) => expect(column(await read(dated(date)), "date")).toEqual(["2006-12-25"]),
  );

  it.each(["25122006", "12252006", "25Dec06", "25 déc. 2006", "25. Dez 06", "12/25/106", "12/25/19106"])(
    "reads the rarer %s",
    async (date) => expect(column(await read(dated(date)), "date")).toEqual(["2006-12-25"]),
  );

  it("sees a short year in front by the order and spread of the dates", async () => {
    const context = await read(dated("24-01-15", "24-01-28", "24-02-03"));
    expect(column(context, "date")).toEqual(["2024-01-15", "2024-01-28", "2024-02-03"]);
    expect(context.warnings).toEqual([expect.stringContaining("year first")]);
    expect(column(await read(dated("24/01/02", "24/01/05", "24/01/20")), "date")[0]).toBe("2024-01-02");
    expect(column(await read(dated("30/12/21", "30/12/22", "30/12/23")), "date")[0]).toBe("2021-12-30");
  });

  it("takes the order from the whole file", async () => {
    expect(column(await read(dated("03/04/2024", "13/04/2024")), "date")).toEqual(["2024-04-03", "2024-04-13"]);
  });

  it("asks where the file leaves the order open", async () => {
    const text = dated("03/03/2024", "03/04/2024");
    await expect(read(text)).rejects.toMatchObject({ code: "ambiguous-date-order", line: 5 });
    await expect(read(text)).rejects.toThrow("--date-order");
    expect(column(await read(text, { dateOrder: "dmy" }), "date")).toEqual(["2024-03-03", "2024-04-03"]);
    expect(column(await read(`!Option:MDY|${text}`), "date")).toEqual(["2024-03-03", "2024-03-04"]);
  });

  it("does not ask when both orders give the same days", async () => {
    expect(column(await read(dated("03/03/2024")), "date")).toEqual(["2024-03-03"]);
  });

  it("says so when the file overrules the order given", async () => {
    const { warnings } = await read(dated("13/04/2024"), { dateOrder: "mdy" });
    expect(warnings).toEqual([expect.stringContaining("--date-order mdy was not applied")]);
  });

  it("refuses a file that mixes the orders", async () => {
    await expect(read(dated("13/04/24", "14/04/24", "04/15/24"))).rejects.toMatchObject({ code: "bad-date", line: 8 });
  });
});

it.each([
  ["1,234 -5.50", "1234.00 -5.50"],
  ["1.234 -5,50", "1234.00 -5.50"],
  ["(1'234.50) 7- -$.5 1.234.567", "-1234.50 -7.00 -0.50 1234567.00"],
])("reads the amounts %s", async (written, expected) => {
  const records = written.split(" ").map((amount) => `D1/1/24|T${amount}|^|`);
  expect(column(await read(`!Type:Bank|${records.join("")}`), "amount")).toEqual(expected.split(" "));
});

describe("bad records", () => {
  it.each([
    ["D2/30/24|T1|^|", "bad-date"],
    ["T1|^|", "bad-date"],
    ["D1/1/24|PShop|^|", "bad-amount"],
    ["!Type:Invst|D1/1/24|NDiv|^|", "bad-amount"],
    ["D1/1/24|T1,2.5|^|", "bad-amount"],
    ["D1/1/24|T1|D1/1/24|T2|^|", "bad-row"],
    ["!Type:Invst|D1/1/24|NSwap|T1|^|", "bad-row"],
    ["D1/1/24|T-37", "cut-off"],
    ["D1/1/24|T-37.00|PSho", "cut-off"],
  ])("fails on %s, or skips it on request", async (bad, code) => {
    await expect(read(dated("1/1/24") + bad)).rejects.toMatchObject({ code, line: expect.any(Number) });
    expect(column(await read(dated("1/1/24") + bad, { skipBadRows: true }), "amount")).toEqual(["1.00"]);
  });

  it.each([
    ["D1/1/24|T2.00|", "no closing ^"],
    ["D1/1/24|T2|SA|$1|^|", "do not add up"],
    ["D1/1/24|T2|SA|$1|SB|$=1|^|", "without its splits"],
  ])("reads %s with a warning", async (record, warning) => {
    const context = await read(dated("1/1/24") + record);
    expect(column(context, "amount")).toEqual(["1.00", "2.00"]);
    expect(context.warnings).toEqual([expect.stringContaining(warning)]);
  });
});

it.each([
  ["small letters and empty lines", "!type:bank||d1/1/24|t1||^|"],
  ["NUL for padding", "!Type:Bank|D1/1/24\0|T1\0\0|^|"],
  ["no heading", "D1/1/24|T1|^|"],
  ["a translated heading", "!Type:Banque|D1/1/24|T1|^|"],
  ["an account but no type", "!Account|NPurse|TCash|^|D1/1/24|T1|^|"],
  ["a repeated amount", "!Type:Bank|D1/1/24|T1|T1|^|"],
  ["a title", "Download from Harbor Bank|!Type:Bank|D1/1/24|T1|^|"],
])("reads a file with %s", async (_, text) => expect(column(await read(text), "amount")).toEqual(["1.00"]));

it.each([
  ["German words", "!Type:Invst|D1/1/24|NKauf|T5|^|"],
  ["a heading without a colon", "!type invst|D1/1/24|NBuy|T5|^|"],
  ["only the account's type", "!Account|NDepot|TInvst|^|D1/1/24|NBuy|T5|^|"],
])("takes a purchase with %s for money out", async (_, text) => {
  expect(column(await read(text), "amount")).toEqual(["-5.00"]);
});

it("reads an investment account's cash entry without an amount as zero, and says so", async () => {
  const context = await read("!Type:Invst|D1/ 1'01|NCash|L[Depot]|^|");
  expect(column(context, "amount")).toEqual(["0.00"]);
  expect(context.warnings).toEqual([expect.stringContaining("no amount")]);
});

it("gathers each account's records", async () => {
  const section = (name, amount) => `!Account|N${name}|^|!Type:Bank|D1/1/24|T${amount}|^|`;
  expect((await read(section("1001", 1) + section("Purse", 2) + section("1001", 3))).accounts).toMatchObject([
    { accountNumber: "1001", transactions: [{ amount: "1.00" }, { amount: "3.00" }] },
    { name: "Purse", transactions: [{ amount: "2.00" }] },
  ]);
});

it("refuses a file of lists alone, but reads an empty register", async () => {
  await expect(read("!Type:Cat|NFood|^|")).rejects.toMatchObject({ code: "no-statement" });
  expect((await read("!Type:CCard|")).accounts).toMatchObject([{ type: "creditcard", transactions: [] }]);
});
