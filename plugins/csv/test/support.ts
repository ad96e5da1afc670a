import { fileURLToPath } from "node:url";
import { readStatements } from "@banking-tool/core";
import plugin from "../src/index.ts";

export const SHIPPED = fileURLToPath(new URL("../../../config/profiles", import.meta.url));

/** Reads a file given as text or bytes. `rows` has each transaction as "DATE AMOUNT". */
export async function read(content, options = {}) {
  const file = { name: "bank.csv", bytes: Buffer.from(content) };
  const result = await readStatements(plugin.importers, file, { profileFolders: [SHIPPED], ...options });
  const { accounts, warnings } = result.context;
  const transactions = accounts.flatMap((account) => account.transactions);
  return { ...result, accounts, warnings, transactions, rows: transactions.map((row) => `${row.date} ${row.amount}`) };
}

export async function write(context, options = {}) {
  const warnings = [];
  const all = { profileFolders: [SHIPPED], now: new Date(0), warn: (text) => warnings.push(text), ...options };
  return { text: [...(await plugin.exporters[0].export(context, all))].join(""), warnings };
}

export function lines(...rows) {
  return `${rows.join("\n")}\n`;
}
