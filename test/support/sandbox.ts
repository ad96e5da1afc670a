import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { onTestFinished } from "vitest";
import { withEmptyStore } from "./empty-store.ts";
import { root } from "./outside.ts";
import { createTool } from "./tool.ts";

export async function startBank(options = {}) {
  const bank = await startSandboxBank({ historyDays: 30, ...options });
  onTestFinished(() => bank.close());
  return bank;
}

export function settingsFor(bank, login = bank.login) {
  return { url: bank.url, org: bank.org, fid: bank.fid, bankCode: bank.bankCode, login };
}

export function userAddWords(bank) {
  const flags = ["--url", bank.url, "--org", bank.org, "--fid", bank.fid, "--bank-code", bank.bankCode];
  return ["user", "add", "bank", "--provider", "ofx", ...flags, "--login", bank.login];
}

/** The library on a tool's data, as the command line's own application unless told otherwise. */
export async function openFor(tool, options = {}) {
  const { BANKING_PASSPHRASE: passphrase, BANKING_DATABASE_URL: database = "" } = tool.env;
  const timing = { retryDelaysMs: [1, 1], ...options.timing };
  const home = database ? tool.home : withEmptyStore(tool.home);
  const banking = await openBanking({ home, app: "cli", passphrase, database, ...options, timing });
  onTestFinished(() => banking.close());
  return banking;
}

/** A sandbox bank, and the command and the library with its login added as the user "bank". */
export async function withLogin({ database, settings, library, ...bankOptions } = {}) {
  const bank = await startBank(bankOptions);
  const tool = createTool(database ? { BANKING_DATABASE_URL: database } : {});
  const banking = await openFor(tool, library);
  const user = { name: "bank", provider: "ofx", secrets: { password: bank.password } };
  const { accounts } = await banking.users.add({ ...user, settings: { ...settingsFor(bank), ...settings } });
  return { bank, tool, banking, account: accounts[0] };
}

/** Options for `tool.run` under which the command is killed at the Nth step of its commits. */
export function killedAt(step) {
  return { nodeFlags: ["--require", join(root, "test/support/kill-at-commit.cjs")], env: { KILL_AT: String(step) } };
}

/** What identifies rows, whether they are the bank's or ours. */
export function essence(rows) {
  return rows.map((row) => `${row.date} ${row.amount} ${row.externalId ?? row.id}`).sort();
}
