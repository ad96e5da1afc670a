import { describe, expect, it } from "vitest";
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
};

describe.each(["ofx", "simplefin"])("after an unattended run through %s", (provider) => {
  it.each(FAULTS[provider])("status has an item while %j lasts, and none once it is mended", async (fault) => {
    const bank = await startBank({ historyDays: 10 });
    let ahead = 0;
    const banking = await openFor(createTool(), {
      timing: { retryDelaysMs: [] },
      now: () => new Date(Date.now() + ahead),
    });
    const settings = { maxReplySize: 200_000, ...(provider === "ofx" && settingsFor(bank)) };
    const secrets = provider === "ofx" ? { password: bank.password } : { token: bank.simplefinToken() };
    await banking.users.add({ name: "bank", provider, settings, secrets });
    await banking.users.edit("bank", { settings: { timeout: TIMEOUT_SECONDS } });
    await banking.schedules.add({ name: "hourly", every: "1h" });
    bank.fault(fault);
    await banking.schedules.run();
    const items = await banking.status();
    expect(items).not.toEqual([]);
    bank.clearFaults();
    await banking.users.edit("bank", { settings: { timeout: null, maxReplySize: null } });
    if (items.some(({ remedy }) => remedy.action === "resume-login")) await banking.users.resume("bank");
    ahead = 3_600_000;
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
