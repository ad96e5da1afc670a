import { generateKeyPairSync } from "node:crypto";
import { openBanking } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { onTestFinished } from "vitest";
import { withEmptyStore } from "./empty-store.ts";
import { onceForRun } from "./once.ts";
import { put, scratch } from "./scratch.ts";

export const TODAY = "2025-06-17";

export function newKey() {
  return generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ type: "pkcs8", format: "pem" });
}

export const KEY = await onceForRun("application-key", async () => newKey());

/** Registers the key at the bank, and gives a user's settings for it. */
export function enableBankingSettings(bank, folder) {
  bank.enableBanking.registerKey("app-1", KEY);
  return {
    url: bank.enableBankingUrl,
    applicationId: "app-1",
    keyFile: put(folder, "app-1.pem", KEY),
    institution: "Sandbox Bank",
    country: "DE",
    redirectUrl: "https://localhost/back",
  };
}

export const brief = (rows) => rows.map(({ date, amount, payee }) => `${date} ${amount} ${payee}`).sort();

/** The library and the bank on one clock. `face` are the bank's Enable Banking settings. */
export async function openWorld({ face = {}, bank: bankOptions, ...options } = {}) {
  let time = Date.parse(`${TODAY}T18:00Z`);
  const now = () => new Date(time);
  const bank = await startSandboxBank({ clock: now, historyDays: 150, enableBanking: face, ...bankOptions });
  onTestFinished(bank.close);
  const timing = { retryDelaysMs: [] };
  const banking = await openBanking({
    home: withEmptyStore(),
    database: "",
    passphrase: "phrase",
    now,
    timing,
    ...options,
  });
  onTestFinished(() => banking.close());
  const settings = enableBankingSettings(bank, scratch());
  const firstDay = bank.rows("1001")[0].date;
  const start = async () => (await banking.users.startAuthorization("eu")).url;
  let historyDays = bankOptions?.historyDays ?? 150;
  return {
    bank,
    banking,
    settings,
    firstDay,
    start,
    add: (changes) =>
      banking.users.add({ name: "eu", provider: "enable-banking", settings: { ...settings, ...changes } }),
    consent: async () => banking.users.finishAuthorization("eu", bank.enableBanking.approve(await start())),
    change: (changes) => bank.configure({ enableBanking: Object.assign(face, changes) }),
    /** The bank's history keeps its first day. */
    pass(hours) {
      time += hours * 3_600_000;
      historyDays += Math.floor(hours / 24);
      bank.configure({ historyDays });
    },
    rows: (accountNumber, filter) => banking.history.transactions({ accounts: { accountNumber }, ...filter }),
    covered: async (accountNumber) => (await banking.history.coverage({ accountNumber }))[0].covered,
    items: async () => (await banking.status()).map(({ code }) => code),
    asked: (kind) => bank.requests.filter(({ kinds }) => kinds.includes(`enable-banking-${kind}`)),
  };
}

/** `openWorld` with the user added, the consent given and a first sync. */
export async function openConnected({ settings, ...options } = {}) {
  const world = await openWorld(options);
  await world.add(settings);
  const discovered = await world.consent();
  return { ...world, discovered, first: await world.banking.sync() };
}

export const failed = ({ jobs }) =>
  jobs.filter((job) => job.error).map((job) => `${job.accountNumber} ${job.type} ${job.error.code}`);
