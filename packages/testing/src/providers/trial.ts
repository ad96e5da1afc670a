import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Banking, type KnownAccount, openBanking, type RunResult } from "@banking-tool/client";
import { API_VERSION } from "@banking-tool/sdk";
import { Spy } from "./spy.ts";
import type { ProviderSubject, TestBank } from "./subject.ts";

export const USER = "trial";

/** The provider, added as a user of the real library, with a fresh bank. */
export interface Trial {
  subject: ProviderSubject;
  bank: TestBank;
  banking: Banking;
  account: KnownAccount;
  spy: Spy;
  /** All that was logged, shown as progress, or said when the user was added. */
  said: unknown[];
}

export type TrialCheck = (trial: Trial) => Promise<void>;

export async function runTrial(subject: ProviderSubject, check: TrialCheck): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "banking-trial-"));
  const spy = new Spy(subject.provider);
  const said: unknown[] = [];
  let bank: TestBank | undefined;
  let banking: Banking | undefined;
  try {
    mkdirSync(join(folder, "bank"));
    bank = await subject.startBank(join(folder, "bank"));
    banking = await open(join(folder, "home"), subject, spy, said);
    const { settings, secrets } = bank;
    const added = await banking.users.add({ name: USER, provider: spy.definition.name, settings, secrets });
    said.push(added);
    if (added.needsAuthorization) said.push(await giveConsent(banking, bank));
    for (const account of bank.accounts ?? []) await banking.accounts.add({ ...account, user: USER });
    await check({ subject, bank, banking, account: await accountToCheck(banking, bank), spy, said });
  } finally {
    spy.stop();
    await banking?.close();
    await bank?.close?.();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Fetches everything, and fails unless all went well. */
export async function fetchAll({ banking }: Trial, from?: string): Promise<RunResult> {
  const result = await banking.sync({ from });
  assert.ok(
    result.failures.length === 0,
    `Fetching failed: ${result.failures.map(({ message }) => message).join(" ")}`,
  );
  return result;
}

function open(home: string, subject: ProviderSubject, spy: Spy, said: unknown[]): Promise<Banking> {
  const hear = (...words: unknown[]): void => void said.push(words);
  return openBanking({
    home,
    // Whatever the environment says, a trial keeps to its own folder.
    database: "",
    passphrase: "for this trial alone",
    plugins: [...(subject.plugins ?? []), { name: "trial", apiVersion: API_VERSION, providers: [spy.definition] }],
    logger: { debug: hear, info: hear, warn: hear, error: hear },
    progress: hear,
    timing: { retryDelaysMs: [] },
  });
}

async function giveConsent({ users }: Banking, bank: TestBank): Promise<unknown> {
  assert.ok(bank.consent, "The provider needs a consent, so the bank needs `consent`.");
  const { url } = await users.startAuthorization(USER);
  return users.finishAuthorization(USER, await bank.consent(url));
}

async function accountToCheck(banking: Banking, { account: wanted }: TestBank): Promise<KnownAccount> {
  const accounts = await banking.accounts.find({ user: USER });
  const account = accounts.find(({ accountNumber, name }) => !wanted || wanted === accountNumber || wanted === name);
  assert.ok(account, `The provider discovered no account ${wanted ?? "at all"}, and the bank's \`accounts\` add none.`);
  return account;
}
