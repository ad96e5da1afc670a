import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findFormat, readStatements } from "@banking-tool/core";
import { createContext, latestBalance } from "@banking-tool/sdk";
import { expect } from "vitest";
import { exporters, importers } from "../support/importers.ts";
import { itWith, root } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";

const it = itWith("aqbanking-cli");

const rows = [
  {
    id: "a1",
    externalId: "B-0001",
    status: "booked",
    date: "2025-12-31",
    valueDate: "2026-01-02",
    amount: "-34.51",
    payee: "Stone + Sons",
    purpose: "Invoice 7? 50% paid",
    endToEndId: "E2E-1",
    counterparty: { iban: "DE02120300000000202051" },
    items: [{ amount: "-30.00" }, { amount: "-4.51" }],
  },
  {
    status: "booked",
    date: "2026-01-05",
    amount: "1200.00",
    payee: "Employer",
    purpose: "Salary\nJanuary",
    reversal: true,
  },
];
const context = {
  ...createContext(),
  accounts: [
    {
      id: "3",
      bankCode: "37040044",
      accountNumber: "532013000",
      currency: "EUR",
      transactions: rows,
      balances: [{ type: "booked", date: "2026-01-05", time: "09:30", amount: "1265.49" }],
      holdings: [{ securityId: "X", units: "2.00" }],
      coverage: { days: [{ from: "2025-12-01", to: "2026-01-05" }] },
    },
  ],
  securities: [{ id: "X", unitPrice: "9.50", priceDate: "2026-01-05" }],
  messages: [{ text: "Closed on Monday", date: "2026-01-05" }],
};

async function write(format, settings, source = context) {
  return [...(await findFormat(exporters, format).export(source, { now: new Date(0), warn() {}, settings }))].join("");
}

const read = async (text) => (await readStatements(importers, { name: "f", bytes: Buffer.from(text) })).context;

function aqbanking(command, fileFlag, text, ...flags) {
  const folder = scratch();
  const words = ["-D", folder, "-n", command, fileFlag, put(folder, "input", text), ...flags];
  return execFileSync("aqbanking-cli", words, {
    env: { PATH: process.env.PATH, HOME: folder },
    encoding: "utf8",
    stdio: "pipe",
  });
}

const importMt940 = async () =>
  aqbanking("import", "-f", await write("mt940"), "--importer=swift", "--profile=SWIFT-MT940");
const figures = ({ date, amount, payee }) => ({ date, amount, payee });

it("aqbanking-cli lists our context as our templates do", async () => {
  const ours = await write("ctx");
  const listed = aqbanking("listtrans", "-c", ours);
  expect(listed).toContain("31.12.2025\t-34.51\t37040044\t532013000\t\tStone + Sons\tDE02120300000000202051");
  expect(listed).toBe(await write("template"));
  expect(aqbanking("listbal", "-c", ours)).toBe(await write("template", { list: "balances" }));
});

it("aqbanking-cli reads our MT940, and we read the context that it makes", async () => {
  const [statement] = (await read(await importMt940())).accounts;
  expect(statement).toMatchObject({ bankCode: "37040044", accountNumber: "532013000", currency: "EUR" });
  expect(statement.transactions.map(figures)).toEqual(rows.map(figures));
  expect(statement.transactions[0]).toMatchObject({
    purpose: rows[0].purpose,
    endToEndId: "E2E-1",
    valueDate: "2026-01-02",
  });
  expect(latestBalance(statement.balances, "booked")).toMatchObject({ amount: "1265.49", date: "2026-01-05" });
});

it("we list its context as it does", async () => {
  const theirs = await importMt940();
  const source = await read(theirs);
  expect(await write("template", {}, source)).toBe(aqbanking("listtrans", "-c", theirs));
  const noted = await write("template", { list: "balances", balanceType: "noted" }, source);
  expect(noted).toBe(aqbanking("listbal", "-c", theirs, "-bt", "noted"));
});

it("templates print the codes of an MT940 file as it does, whoever reads the file and whoever lists", async () => {
  const template = "$(transactionCode) $(transactionKey) $(primanota)";
  const file = readFileSync(join(root, "plugins/swift/samples/german-sepa.sta"));
  const theirs = aqbanking("import", "-f", file, "--importer=swift", "--profile=SWIFT-MT940");
  const listed = aqbanking("listtrans", "-c", theirs, "-T", template);
  expect(listed).toContain("105 DDT 9248");
  for (const source of [file, theirs]) expect(await write("template", { template }, await read(source))).toBe(listed);
  expect(aqbanking("listtrans", "-c", await write("ctx", {}, await read(file)), "-T", template)).toBe(listed);
});

it("we read our context after aqbanking-cli has rewritten it", async () => {
  const rewritten = await read(aqbanking("export", "-c", await write("ctx"), "--exporter=ctxfile"));
  expect(rewritten.accounts[0].transactions.map(figures)).toEqual(rows.map(figures));
});
