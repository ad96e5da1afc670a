import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { describe, expect, it, onTestFinished } from "vitest";
import { put, scratch } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const BARE = "Date,Payee,Amount\n2024-01-15,Kiosk,-4.25\n";
const HEADER = "Date,Payee,Amount,Balance,Currency\n";
const JANUARY = `${HEADER}2024-01-15,Kiosk,-4.25,495.75,USD\n2024-01-16,Baker,-5.00,490.75,USD\n`;
const file = (text) => ({ name: "in", bytes: Buffer.from(text) });

async function open(...texts) {
  const home = scratch();
  const banking = await openBanking({ app: "test", home });
  onTestFinished(() => banking.close());
  for (const text of texts) await banking.history.import(file(text), { account: "1" });
  const text = async (request) => [...(await banking.books.export({ warn() {}, ...request })).text].join("");
  const readBack = async (request) => (await banking.formats.read(file(await text(request)))).context.accounts[0];
  return { home, banking, text, readBack };
}

const ends = ({ balances }) => balances.map(({ amount }) => amount);

function contextWith(row, balances = []) {
  const transactions = [{ status: "booked", date: "2024-02-01", currency: "EUR", ...row }];
  const accounts = [{ accountNumber: "1", currency: "EUR", balances, transactions }];
  return { accounts, securities: [], messages: [], paymentReports: [], warnings: [] };
}

it("writes the same journal from the library as from the command", async () => {
  const tool = createTool();
  const { formats } = (await open()).banking;
  const { context } = await formats.read(put(tool.folder, "in.csv", JANUARY));
  const { stdout } = await tool.ok("convert in.csv --to hledger");
  expect([...(await formats.write("hledger", context))].join("")).toBe(stdout);
  expect(stdout).toMatch(/Opening balance.* 500.00 USD/s);
});

it("saves any format to a file, in the charset asked for", async () => {
  const { home, text } = await open(JANUARY.replace("Baker", "Bäcker"));
  expect(await text({ format: "csv", outfile: join(home, "out"), charset: "latin1" })).toBe("");
  expect(readFileSync(join(home, "out"), "latin1")).toContain("Bäcker");
});

it.each(["ofx", "mt940", "camt"])("makes up no currency for %s", async (format) => {
  await expect((await open(BARE)).text({ format, balance: "1.00" })).rejects.toThrow(/--currency/);
});

it("writes an unknown balance in OFX so that it does not come back", async () => {
  expect(ends(await (await open(BARE)).readBack({ format: "ofx", currency: "USD" }))).toEqual([]);
});

describe.each(["mt940", "camt"])("the balances in %s", (format) => {
  it("are refused where none is known, until one is given", async () => {
    const { text, readBack } = await open(BARE);
    await expect(text({ format, currency: "USD" })).rejects.toThrow(/none is known.*--balance/);
    expect(ends(await readBack({ format, currency: "USD", balance: "10.00" }))).toEqual(["14.25", "10.00"]);
  });

  it("are those of the exported days", async () => {
    const { readBack } = await open(JANUARY);
    expect(ends(await readBack({ format, to: "2024-01-15" }))).toEqual(["500.00", "495.75"]);
  });

  it("are not counted back over a missing statement", async () => {
    const march = "2024-03-15,Kiosk,-1.00,300.00,USD\n2024-03-16,Baker,-2.00,298.00,USD\n";
    await expect((await open(JANUARY, HEADER + march)).text({ format })).rejects.toThrow(/differ.* by -189.75/);
  });

  it("are not counted back over a row that a rule skips", async () => {
    const { home, text } = await open(JANUARY);
    put(home, "rules.yaml", "rules:\n  - match: { payee: Baker }\n    skip: true\n");
    await expect(text({ format })).rejects.toThrow(/rows are left out/);
  });
});

it.each(["json", "ctx", "csv", "ofx", "qif", "mt940", "camt", "hledger", "ledger", "beancount"])(
  "names the payments of a batch in %s",
  async (format) => {
    const items = [
      { amount: "20.00", payee: "Ida" },
      { amount: "30.00", payee: "Olaf" },
    ];
    const context = contextWith({ amount: "50.00", items }, [{ type: "booked", date: "2024-02-01", amount: "50.00" }]);
    const { formats } = (await open()).banking;
    expect([...(await formats.write(format, context, { warn() {} }))].join("")).toMatch(/Ida.*Olaf/s);
  },
);

it("gives each part of a split a line of the spreadsheet", async () => {
  const items = [
    { amount: "-20.00", category: "Food" },
    { amount: "-30.00", category: "Gifts" },
  ];
  const { formats } = (await open()).banking;
  const sheet = await formats.write("csv", contextWith({ amount: "-50.00", items }), { profile: "spreadsheet" });
  expect([...sheet].slice(1)).toEqual([
    expect.stringMatching(/(?=.*-20.00).*Food/),
    expect.stringMatching(/(?=.*-30.00).*Gifts/),
  ]);
});

it.each([
  ["the journal", "main", "latin1"],
  ["the journal", "main", "utf16le"],
  ["a file that it includes", "old", "latin1"],
])("adds nothing if %s, %s, is in %s", async (_, name, encoding) => {
  const { home, text } = await open(JANUARY);
  put(home, "main", "include old\n");
  const before = readFileSync(put(home, name, Buffer.from("; Bäckerei\n", encoding)));
  await expect(text({ format: "hledger", outfile: join(home, "main"), append: true })).rejects.toThrow(/UTF-8/);
  expect(readFileSync(join(home, name))).toEqual(before);
});
