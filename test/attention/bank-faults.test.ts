import { describe, expect, it } from "vitest";
import { enableBankingSettings } from "../support/enable-banking.ts";
import { fintsSettings } from "../support/fints-bank.ts";
import { openFor, settingsFor, startBank, withLogin } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

// Enough for a sound reply on a busy machine.
const TIMEOUT_SECONDS = 2;
const ON_THE_WIRE = [
  { kind: "http-status", status: 400 },
  { kind: "http-status", status: 403 },
  { kind: "http-status", status: 429 },
  { kind: "http-status", status: 503 },
  { kind: "html" },
  { kind: "slow", ms: 60_000 },
  { kind: "drop" },
  { kind: "drop", partWay: true },
  { kind: "silent" },
  { kind: "garbled" },
  { kind: "cut-off" },
  { kind: "trickle", ms: 500 },
  { kind: "endless" },
];
const FAULTS = {
  ofx: [
    ...ON_THE_WIRE,
    { kind: "ofx-status", code: 2000 },
    { kind: "ofx-status", code: 15500 },
    { kind: "ofx-status", code: 2003, at: "request" },
  ],
  simplefin: [
    ...ON_THE_WIRE,
    { kind: "simplefin-errors", errors: [{ code: "con.auth", message: "Sign in again." }] },
    { kind: "simplefin-errors", errors: [{ code: "gen.auth", message: "Revoked." }] },
  ],
  fints: [
    ...ON_THE_WIRE,
    { kind: "fints-code", code: "9010", only: "statement" },
    { kind: "fints-code", code: "9250", at: "message" },
    { kind: "fints-code", code: "9800", at: "message" },
    { kind: "fints-code", code: "9942", at: "message" },
  ],
  "enable-banking": [
    ...ON_THE_WIRE,
    { kind: "enable-banking-error", error: "ASPSP_TIMEOUT" },
    { kind: "enable-banking-error", error: "ASPSP_ERROR", account: "1002" },
    { kind: "enable-banking-error", error: "ASPSP_RATE_LIMIT_EXCEEDED", status: 429 },
    { kind: "enable-banking-error", error: "EXPIRED_SESSION" },
  ],
};
const LOGINS = {
  ofx: (bank) => ({ settings: settingsFor(bank), secrets: { password: bank.password } }),
  simplefin: (bank) => ({ settings: { requestPause: 0 }, secrets: { token: bank.simplefinToken() } }),
  fints: (bank) => ({ settings: fintsSettings(bank), secrets: { password: bank.password } }),
  "enable-banking": (bank, folder) => ({ settings: enableBankingSettings(bank, folder) }),
};

describe.each(Object.keys(FAULTS))("after an unattended run through %s", (provider) => {
  it.each(FAULTS[provider])("status has an item while %j lasts, and none once it is mended", async (fault) => {
    // It starts at six in the morning, since at midnight the bank forgets its oldest day.
    let ahead = 6 * 3_600_000 - (Date.now() % 86_400_000);
    const now = () => new Date(Date.now() + ahead);
    const bank = await startBank({ historyDays: 10, clock: now });
    const tool = createTool();
    const banking = await openFor(tool, { timing: { retryDelaysMs: [] }, now });
    const { settings, secrets } = LOGINS[provider](bank, tool.folder);
    const consent = async () => {
      const { url } = await banking.users.startAuthorization("bank");
      await banking.users.finishAuthorization("bank", bank.enableBanking.approve(url));
    };
    await banking.users.add({ name: "bank", provider, settings: { maxReplySize: 200_000, ...settings }, secrets });
    if (provider === "enable-banking") await consent();
    expect(await banking.status()).toEqual([]);
    await banking.users.edit("bank", { settings: { timeout: TIMEOUT_SECONDS } });
    await banking.schedules.add({ name: "hourly", every: "1h" });
    bank.fault(fault);
    await banking.schedules.run();
    const items = await banking.status();
    expect(items).not.toEqual([]);
    bank.clearFaults();
    await banking.users.edit("bank", { settings: { timeout: null, maxReplySize: null } });
    if (items.some(({ remedy }) => remedy.action === "resume-login")) await banking.users.resume("bank");
    if (items.some(({ remedy }) => remedy.action === "authorize")) await consent();
    // Past the pause that a bank's daily limit asks for.
    ahead += 7 * 3_600_000;
    await banking.schedules.run();
    expect(await banking.status()).toEqual([]);
  });
});

it("says so in the exit code of status, after a plain sync too", async () => {
  const { bank, tool } = await withLogin();
  bank.fault({ kind: "http-status", status: 400 });
  expect((await tool.run("sync")).code).toBe(3);
  expect(await tool.run("status")).toMatchObject({
    code: 3,
    stdout: expect.stringMatching(/^\w+ {2}Fetching .*400.*\n$/),
  });
  bank.clearFaults();
  await tool.ok("sync");
  await tool.ok("status");
});

it("leaves no part of a password in the log or in status when the bank repeats it", async () => {
  const password = "a<b>rest-of-it";
  const lines = [];
  const log = (fields, message) => lines.push(JSON.stringify([fields, message]));
  const { bank, banking } = await withLogin({
    password,
    library: { logger: { debug: log, info: log, warn: log, error: log } },
  });
  bank.fault({ kind: "http-status", status: 400, body: `Bad request: <USERPASS>${password}<LANGUAGE>ENG` });
  await banking.sync();
  const said = [...lines, JSON.stringify(await banking.status())].join("\n");
  expect([said.includes("Bad request"), said.includes("rest-of")]).toEqual([true, false]);
});
