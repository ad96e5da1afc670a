import { createContext } from "@banking-tool/sdk";
import { expect, it } from "vitest";
import plugin from "./index.ts";

const row = (date, amount, more) => ({ status: "booked", date, amount, ...more });

const opening = (currency) => ({ type: "opening", date: "2026-01-01", amount: "0.00", currency });

async function write(statement) {
  const warnings = [];
  const context = {
    ...createContext(),
    accounts: [{ accountNumber: "1001", currency: "EUR", balances: [opening()], ...statement }],
  };
  const pieces = await plugin.exporters[0].export(context, { now: new Date(0), warn: (text) => warnings.push(text) });
  return { lines: [...pieces].join("").split("\r\n"), warnings };
}

it("works the opening balance out from the closing one", async () => {
  const { lines, warnings } = await write({
    bankCode: "37040044",
    currency: "EUR",
    balances: [{ type: "booked", amount: "-2.00", date: "2026-01-31" }],
    transactions: [
      row("2026-01-05", "-12.00", { payee: "Grocer", purpose: "Milk", endToEndId: "E1", externalId: "A1" }),
    ],
  });
  expect(lines).toEqual([
    ":20:STARTUMS",
    ":25:37040044/1001",
    ":28C:1/1",
    ":60F:C260104EUR10,00",
    ":61:2601050105D12,00NMSCNONREF//A1",
    ":86:835?20EREF+E1?21SVWZ+Milk?32Grocer",
    ":62F:D260131EUR2,00",
    "-",
    "",
  ]);
  expect(warnings).toEqual([]);
});

it("gives each currency a statement of its own", async () => {
  const transactions = [
    row("2026-01-05", "1.00", { currency: "USD" }),
    row("2026-01-05", "300.00", { currency: "JPY" }),
  ];
  const { lines } = await write({ transactions, balances: ["USD", "JPY"].map(opening) });
  expect(lines.filter((line) => line.startsWith(":62F:"))).toEqual([":62F:C260105USD1,00", ":62F:C260105JPY300,"]);
});

it("tells of all that it leaves out", async () => {
  const long = row("2026-01-05", "1.00", {
    purpose: "x".repeat(400),
    valueDate: "2024-01-05",
    externalId: "7".repeat(17),
  });
  const { warnings } = await write({ transactions: [long, row("2026-01-06", "2.00", { status: "pending" })] });
  const topics = ["pending", "cut short", "bank's id", "value date"];
  expect(warnings).toEqual(topics.map((topic) => expect.stringContaining(topic)));
});

it("tells when later rows move the closing balance", async () => {
  const balances = [{ type: "booked", amount: "5.00", date: "2026-01-04" }];
  const { warnings } = await write({ currency: "EUR", balances, transactions: [row("2026-01-05", "1.00")] });
  expect(warnings).toEqual([expect.stringContaining("closes with 6.00")]);
});

it("repeats a long name in full after the purpose", async () => {
  const payee = `${"Friends of the Harbour ".repeat(3)}Association`;
  const { lines } = await write({ transactions: [row("2026-01-05", "1.00", { payee, purpose: "Dues" })] });
  expect(lines.join("").replace(/\?\d\d/g, "")).toContain(`Dues ${payee}`);
});

it("refuses a year that two digits cannot hold", async () => {
  await expect(write({ transactions: [row("2070-01-05", "1.00")] })).rejects.toMatchObject({ code: "cannot-export" });
});
