import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { consolidate, readStatements } from "@banking-tool/core";
import ofx from "@banking-tool/plugin-ofx";
import qif from "@banking-tool/plugin-qif";
import { addDays, createContext, parseAmount } from "@banking-tool/sdk";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { itWith, root } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";

const DTDS = "/usr/share/libofx7/libofx/dtd";
const importers = [...ofx.importers, ...qif.importers];

async function write(plugin, context, options = {}) {
  const warnings = [];
  const all = { now: new Date("2025-01-01"), warn: (message) => warnings.push(message), ...options };
  return { text: [...(await plugin.exporters[0].export(consolidate(context), all))].join(""), warnings };
}

const read = async (text) =>
  consolidate((await readStatements(importers, { name: "f", bytes: Buffer.from(text) })).context);
const contextOf = (transactions, details) => ({
  ...createContext(),
  accounts: [{ accountNumber: "1001", currency: "EUR", balances: [], transactions, ...details }],
});
const rowsOf = (context) => context.accounts.flatMap((account) => account.transactions);
const money = (context) =>
  rowsOf(context)
    .map((row) => `${row.date} ${row.amount}`)
    .sort();
const coffee = { status: "booked", date: "2024-03-04", amount: "-3.50", payee: "Blue Cafe" };

const pieces = [
  "<",
  ">",
  "&",
  "&amp;",
  "</STMTTRN>",
  "]]>",
  "\n^\n",
  "\n!Type:Cat\n",
  "\r",
  "\0",
  " ",
  "é€",
  "😀",
  "Shop",
];
const text = fc.option(
  fc.array(fc.constantFrom(...pieces), { maxLength: 12, size: "max" }).map((parts) => parts.join("")),
  { nil: undefined },
);
const amount = fc
  .tuple(fc.bigInt(-(10n ** 18n), 10n ** 18n), fc.constantFrom("", "5", "05", "125"))
  .map(([whole, fraction]) => parseAmount(`${whole}.${fraction}`));
const action = fc.constantFrom("buy", "sell", "income", "reinvest", "transfer", "split", "expense", "other");
const row = (extra) =>
  fc.record({
    status: fc.constant("booked"),
    date: fc.nat(30_000).map((days) => addDays("1960-01-01", days)),
    amount: fc.oneof(amount, fc.constant("0.00")),
    payee: text,
    purpose: text,
    externalId: text,
    category: text,
    ...extra,
  });
const trade = fc.option(fc.record({ action, name: text, units: fc.option(amount, { nil: undefined }) }), {
  nil: undefined,
});
const visible = (value) => (value ?? "").replace(/[\s\0]+/g, " ").trim();

describe.each([
  ["OFX 2", ofx, {}],
  ["OFX 1", ofx, { settings: { ofxVersion: "102" } }],
  ["QIF", qif, {}],
  ["QIF with the day first", qif, { dateOrder: "dmy" }],
])("%s", (_, plugin, options) => {
  const throughAndBack = async (context) => read((await write(plugin, context, options)).text);
  const check = (rows, test) =>
    fc.assert(fc.asyncProperty(fc.array(rows, { minLength: 1, maxLength: 6 }), test), { seed: 3, numRuns: 150 });

  it("keeps dates, amounts and awkward texts", () =>
    check(row(), async (rows) => {
      const context = consolidate(contextOf(rows));
      const facts = (item) => [item.date, item.amount, visible(item.payee), visible(item.purpose)];
      expect(rowsOf(await throughAndBack(context)).map(facts)).toEqual(rowsOf(context).map(facts));
    }));

  it("keeps the dates and amounts of trades", () =>
    check(row({ trade }), async (rows) => {
      expect(money(await throughAndBack(contextOf(rows)))).toEqual(money(contextOf(rows)));
    }));

  it("leaves pending rows out, and says so", async () => {
    const { text, warnings } = await write(plugin, contextOf([coffee, { ...coffee, status: "pending" }]), options);
    expect(await read(text)).toMatchObject({
      accounts: [{ accountNumber: "1001", balances: [], transactions: [coffee] }],
    });
    expect(warnings).toContainEqual(expect.stringContaining("pending"));
  });
});

describe("FITIDs", () => {
  const ids = async (...rows) =>
    rowsOf(await read((await write(ofx, contextOf(rows))).text)).map((row) => row.externalId);

  it("tell identical rows apart, and stay when rows are added", async () => {
    const two = await ids(coffee, coffee);
    const more = await ids({ ...coffee, amount: "-1.00" }, coffee, coffee, coffee);
    expect(more.slice(1, 3)).toEqual(two);
    expect(new Set(more).size).toBe(4);
  });

  it("keep the bank's id, but never give it twice", async () => {
    const [first, second] = await ids({ ...coffee, externalId: "x" }, { ...coffee, externalId: "x", amount: "-0.10" });
    expect(first).toBe("x");
    expect(second).not.toBe("x");
  });

  it("outlast an edit in the history", async () => {
    expect(await ids({ ...coffee, id: "7", payee: "Cafe" })).toEqual(await ids({ ...coffee, id: "7" }));
  });
});

it("keeps splits and units through QIF", async () => {
  const facts = (context) => rowsOf(context).map((row) => [row.category, row.counterparty, row.items]);
  const accounts = await read(readFileSync(join(root, "plugins/qif/samples/accounts.qif")));
  expect(facts(await read((await write(qif, accounts)).text))).toEqual(facts(accounts));
  const trades = await read(readFileSync(join(root, "plugins/ofx/samples/brokerage.ofx")));
  const units = (context) => rowsOf(context).map((row) => row.trade?.units);
  expect(units(await read((await write(qif, trades)).text))).toEqual(units(trades));
});

describe("other programs", () => {
  /** Every sample as one document, which has each kind of statement and row. */
  async function exported(options) {
    const all = contextOf([{ ...coffee, payee: "Stone & Sons <UK>, a name too long for its field" }]);
    for (const folder of ["ofx", "qif"].map((name) => join(root, "plugins", name, "samples"))) {
      for (const name of readdirSync(folder).filter((name) => !/expected|refused/.test(name))) {
        const { accounts, securities } = await read(readFileSync(join(folder, name), "utf8").replace("é", "e"));
        all.accounts.push(...accounts.map((account) => ({ ...account, currency: account.currency ?? "USD" })));
        all.securities.push(...securities);
      }
    }
    const { text } = await write(ofx, all, { settings: { org: "Harbor", fid: "42", ...options } });
    return { text, booked: rowsOf(all).filter((row) => row.status === "booked").length };
  }
  const run = (program, args, input) => spawnSync(program, args, { input, encoding: "utf8" });

  itWith("xmllint", DTDS)("OFX 2 is valid", async () => {
    const args = ["--noout", "--nonet", "--dtdvalid", `${DTDS}/ofx201.dtd`, "-"];
    expect(run("xmllint", args, (await exported()).text)).toMatchObject({ status: 0, stderr: "" });
  });

  itWith("onsgmls", DTDS)("OFX 1 is valid", async () => {
    const { text } = await exported({ ofxVersion: "1" });
    const args = ["-s", `${DTDS}/opensp.dcl`, `${DTDS}/ofx160.dtd`, "-"];
    expect(run("onsgmls", args, text.slice(text.indexOf("<OFX>")))).toMatchObject({ status: 0, stderr: "" });
  });

  for (const ofxVersion of ["1", "2"]) {
    itWith("ofxdump")(`ofxdump reads every row of OFX ${ofxVersion}`, async () => {
      const { text, booked } = await exported({ ofxVersion });
      const { status, stdout } = run("ofxdump", [put(scratch(), "all.ofx", text)]);
      expect(status).toBe(0);
      expect(stdout.match(/ofx_proc_transaction/g)).toHaveLength(booked);
      expect(stdout).toContain("Total money amount: -3.50");
    });
  }
});
