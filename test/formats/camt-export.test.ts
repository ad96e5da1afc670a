import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { consolidate, readStatements } from "@banking-tool/core";
import plugin from "@banking-tool/plugin-iso20022";
import { addDays, createContext, encodeText, parseAmount } from "@banking-tool/sdk";
import fc from "fast-check";
import { expect, it } from "vitest";
import { itWithSharedAnd, shared } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";

const SEED = 53;

async function write(accounts, options = {}) {
  const warnings = [];
  const context = consolidate({ ...createContext(), accounts });
  const now = new Date("2024-06-01T10:00:00Z");
  const pieces = await plugin.exporters[0].export(context, { now, warn: (text) => warnings.push(text), ...options });
  return { xml: [...pieces].join(""), warnings };
}

const read = async (content) =>
  (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(content) })).context;

const awkward = fc.oneof(
  fc.string({ unit: "binary", maxLength: 30 }),
  fc.string({
    unit: fc.constantFrom("<", "&", "]]>", "\n", "\r", "\0", "😀", '"', "&amp;", " ", "ä"),
    size: "max",
    maxLength: 200,
  }),
);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const day = fc.nat(400).map((count) => addDays("2023-01-01", count));
const amount = fc
  .tuple(fc.constantFrom("", "-"), fc.nat(99_999_999), fc.nat(999))
  .map(([sign, whole, fraction]) => parseAmount(`${sign}${whole}.${fraction}`));
const entry = {
  amount,
  payee: maybe(awkward),
  purpose: maybe(awkward),
  endToEndId: maybe(awkward),
  creditorId: maybe(awkward),
  returnReason: maybe(awkward),
  counterparty: maybe(fc.record({ iban: maybe(awkward), bic: awkward, bankCode: awkward, address: awkward })),
};
const row = fc.record({
  ...entry,
  status: fc.constantFrom("booked", "pending"),
  date: day,
  valueDate: maybe(day),
  externalId: maybe(awkward),
  type: maybe(awkward),
  items: maybe(fc.array(fc.record(entry), { maxLength: 3 })),
});
const account = fc.record({
  accountNumber: maybe(awkward),
  name: maybe(awkward),
  currency: fc.constantFrom("EUR", "JPY", "KWD"),
  balances: fc.tuple(
    fc.record({ type: fc.constantFrom("opening", "booked"), amount, date: day }),
    fc.record({ type: fc.constantFrom("available", "limit"), amount, date: day }),
  ),
  transactions: fc.array(row, { maxLength: 5 }),
});

const plainRow = { status: "booked", date: "2024-03-04", amount: "-12.50" };
const balances = ["EUR", "USD"].map((currency) => ({ type: "opening", date: "2024-03-01", amount: "5.00", currency }));
const plainAccount = (...transactions) => ({ accountNumber: "1", currency: "EUR", balances, transactions });

it("takes dates, amounts and statuses there and back, whatever the texts", async () => {
  const essence = (rows) => rows.map((one) => [one.status, one.date, one.valueDate, one.amount].join()).sort();
  const property = fc.asyncProperty(account, async (source) => {
    const context = await read((await write([source])).xml);
    expect(essence(context.accounts[0].transactions)).toEqual(essence(source.transactions));
    expect(context.warnings).toEqual([]);
  });
  await fc.assert(property, { seed: SEED, numRuns: 100 });
});

it("takes the sample's rows and balances there and back", async () => {
  const [source] = (await read(readFileSync("plugins/iso20022/samples/statement-v08.xml"))).accounts;
  const { xml, warnings } = await write([source]);
  const [copy] = (await read(xml)).accounts;
  expect(copy).toEqual({ ...source, coverage: { ...source.coverage, asOf: expect.any(String) } });
  expect(warnings).toEqual([]);
});

it("writes one statement for each currency", async () => {
  const { xml } = await write([plainAccount(plainRow, { ...plainRow, currency: "USD" })]);
  expect((await read(xml)).accounts.map((one) => one.transactions[0].currency)).toEqual(["EUR", "USD"]);
});

it("loses no character to a narrow charset", async () => {
  const { xml } = await write([plainAccount({ ...plainRow, payee: "Łódź 😀" })], { charset: "iso-8859-15" });
  const { accounts } = await read(encodeText(xml, "iso-8859-15").bytes);
  expect(accounts[0].transactions[0].payee).toBe("Łódź 😀");
});

it("says what did not fit", async () => {
  const long = { ...plainRow, payee: "x".repeat(141), externalId: "y".repeat(36) };
  const { warnings } = await write([plainAccount(long)]);
  expect(warnings.join("\n")).toMatch(/shortened: 1.*left out: 1/s);
});

it("refuses an amount that it would have to round", async () => {
  const tiny = plainAccount({ ...plainRow, amount: "0.000001" });
  await expect(write([tiny])).rejects.toMatchObject({ code: "amount-unwritable" });
});

/** As `--balance` would, for a file that has none or contradicts its own. */
function withBalance(statement) {
  const currencies = new Set([statement, ...statement.transactions].map(({ currency }) => currency ?? "EUR"));
  return { currency: "EUR", ...statement, balances: [...currencies].map((currency) => ({ ...balances[0], currency })) };
}

it("refuses to write a statement about nothing", async () => {
  await expect(write([])).rejects.toMatchObject({ code: "cannot-export" });
});

itWithSharedAnd("xmllint")("is valid against the schema, for random accounts and the corpus", async () => {
  const names = readdirSync(shared("corpus/camt"));
  const corpus = await Promise.allSettled(names.map((name) => read(readFileSync(shared("corpus/camt", name)))));
  const sources = [
    ...fc.sample(account, { seed: SEED, numRuns: 60 }).map((one) => [one]),
    ...corpus.flatMap(({ value }) => (value?.accounts.length ? [value.accounts] : [])),
  ];
  const folder = scratch();
  const files = [];
  for (const [index, accounts] of sources.entries())
    files.push(put(folder, `${index}.xml`, (await write(accounts).catch(() => write(accounts.map(withBalance)))).xml));
  const schema = shared("schemas/camt/camt.053.001.08.xsd");
  expect(() =>
    execFileSync("xmllint", ["--noout", "--nonet", "--schema", schema, ...files], { stdio: "pipe" }),
  ).not.toThrow();
});

it("says so when later rows move the closing balance", async () => {
  const balances = [{ type: "booked", amount: "100.00", date: "2024-03-01" }];
  const transactions = [{ status: "booked", date: "2024-03-02", amount: "-1.00" }];
  const { warnings } = await write([{ currency: "EUR", balances, transactions }]);
  expect(warnings).toEqual([expect.stringContaining("closes at 99.00")]);
});

it("keeps apart accounts that have only names", async () => {
  const account = (name, date) => ({
    name,
    currency: "EUR",
    balances: balances.slice(0, 1),
    transactions: [{ ...plainRow, date }],
  });
  const { xml } = await write([account("Cash", "2024-03-01"), account("Savings", "2024-03-05")]);
  expect(consolidate(await read(xml)).accounts.map(({ name }) => name)).toEqual(["Cash", "Savings"]);
});
