import { findFormat, readStatements } from "@banking-tool/core";
import { createContext } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import plugin from "./index.ts";

const row = { status: "booked", date: "2026-01-05", amount: "-34.51", payee: "Gro\tcer\u001b[2J", purpose: "one\ntwo" };
const statement = {
  id: "4",
  bankCode: "37040044",
  accountNumber: "1001",
  name: "Main\naccount",
  type: "savings",
  currency: "EUR",
  transactions: [row],
  balances: [
    { type: "booked", date: "2026-01-06", time: "14:30", amount: "12345.04" },
    { type: "booked", date: "2026-01-01", amount: "1.00" },
    { type: "available", date: "2026-01-07", amount: "-5.00" },
  ],
};

async function write(format, accounts, settings) {
  const pieces = await findFormat(plugin.exporters, format).export({ ...createContext(), accounts }, { settings });
  return [...pieces].join("");
}

const read = async (text, options) =>
  (await readStatements(plugin.importers, { name: "f", bytes: Buffer.from(text) }, options)).context;

describe("contexts", () => {
  it("are read when empty", async () => {
    expect(await read(await write("ctx", []))).toEqual(createContext());
  });

  it("are read when joined, each with a byte order mark", async () => {
    const text = `\uFEFF${await write("ctx", [statement])}`;
    expect((await read(text + text)).accounts).toHaveLength(2);
  });

  it("are refused when cut off anywhere among the accounts", async () => {
    const text = await write("ctx", [statement]);
    for (let length = 1; length <= text.indexOf("} #accountInfoList"); length++) {
      await expect(read(text.slice(0, length))).rejects.toMatchObject({ kind: "format" });
    }
  });

  it("keep a lone available balance of ours as it is", async () => {
    const { accounts } = await read(await write("ctx", [{ ...statement, balances: statement.balances.slice(2) }]));
    expect(accounts[0].balances).toMatchObject([{ type: "available" }]);
  });

  it("fail on a bad row at its line, or skip it on request", async () => {
    const text = (await write("ctx", [{ ...statement, balances: [] }])).replace("20260105", "20260230");
    const line = text.split("\n").indexOf("      transaction {") + 1;
    await expect(read(text)).rejects.toMatchObject({ code: "bad-date", line });
    expect((await read(text, { skipBadRows: true })).warnings).toHaveLength(1);
  });

  it("take the account from the rows where the accountInfo names none", async () => {
    const rows = ["1", "2", "1"].map(
      (number) => `transaction {\nlocalAccountNumber=${number}\ndate=20260105\nvalue=1\n}\n`,
    );
    const { accounts } = await read(`accountInfoList {\naccountInfo {\ntransactionList {\n${rows.join("")}}\n}\n}\n`);
    expect(accounts.map((account) => [account.accountNumber, account.transactions.length])).toEqual([
      ["1", 2],
      ["2", 1],
    ]);
  });
});

it("lists the latest balances in 13 columns", async () => {
  expect(await write("balances", [statement, { accountNumber: "2", balances: [] }])).toBe(
    "Account\t37040044\t1001\t\tMain account\t06.01.2026\t14:30\t12345,04\tEUR\t07.01.2026\t\t-5,00\tEUR\n" +
      `Account\t\t2${"\t".repeat(10)}\n`,
  );
});

describe("templates", () => {
  it.each([
    [{}, "05.01.2026\t-34.51\t37040044\t1001\t\tGro cer [2J\t\tone two\n"],
    [{ template: "$(purposeLine[1])|$(REMOTENAME:3)|$$|$(nothing)|$(value)\\t" }, "two|Gro|$||-3451/100:EUR\\t\n"],
    [{ list: "balances" }, "06.01.2026\t12345.04\t1001\n"],
    [{ list: "balances", balanceType: "noted", template: "$(type) $(date) $(bankcode)" }, "noted 20260107 37040044\n"],
    [{ list: "balances", balanceType: "bankLine" }, ""],
    [
      { list: "accounts" },
      "       \tBankcode\tAccountnumber\tBic\tIban\tUniqueId\tType\nAccount\t37040044\t1001\t\t\t4\tsavings\n",
    ],
  ])("%j", async (settings, text) => {
    expect(await write("template", [statement], settings)).toBe(text);
  });

  it.each([{ template: "$(date" }, { list: "other" }, { list: "balances", balanceType: "other kind" }])(
    "refuse %j",
    async (settings) => {
      await expect(write("template", [statement], settings)).rejects.toMatchObject({ kind: "usage" });
    },
  );
});
