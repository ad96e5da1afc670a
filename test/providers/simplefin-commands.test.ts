import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { expect, it, onTestFinished } from "vitest";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const ADD = "user add home --provider simplefin --token-stdin --request-pause 0";

async function startBank(options) {
  const bank = await startSandboxBank({ historyDays: 100, ...options });
  onTestFinished(bank.close);
  return bank;
}

async function connected(options) {
  const bank = await startBank(options);
  const tool = createTool();
  await tool.ok(`${ADD} --history-days 100`, { input: `${bank.simplefinToken()}\n` });
  return { bank, tool };
}

const brief = (rows) => rows.map(({ date, amount, payee }) => `${date} ${amount} ${payee}`).sort();
const stored = async (tool, number) => brief(await tool.json(`listtrans --history --account ACT-${number}`));

it.each([1, 2])("adds a user and syncs with version %i, leaving no secret in any file", async (simplefinVersion) => {
  const bank = await startBank({ simplefinVersion });
  const tool = createTool();
  const token = bank.simplefinToken();
  const runs = [await tool.ok(ADD, { input: token }), await tool.ok("sync"), await tool.ok("sync")];

  const truth = bank.accounts.flatMap(({ number }) => bank.rows(number));
  expect(brief(await tool.json("listtrans --history"))).toEqual(brief(truth));
  expect(await tool.json("listbal --history --account ACT-1003")).toMatchObject([
    { type: "booked", amount: bank.balance("1003").booked, currency: "USD" },
    { type: "available", amount: bank.balance("1003").available },
  ]);

  const files = readdirSync(tool.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const written = files.map((file) => readFileSync(join(file.parentPath, file.name), "latin1")).join();
  const [, password] = atob(bank.requests.at(-1).headers.authorization.replace("Basic ", "")).split(":");
  for (const secret of [token, password]) expect(written + JSON.stringify(runs)).not.toContain(secret);
});

it("warns of a used token, and adds no user", async () => {
  const bank = await startBank();
  const input = bank.simplefinToken();
  await createTool().ok(ADD, { input });
  const tool = createTool();
  expect(await tool.run(ADD, { input })).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/already been used.*compromised/),
  });
  expect(await tool.run(ADD, { input: "not a token" })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("not a SimpleFIN set-up token"),
  });
  expect(await tool.json("user list")).toEqual([]);
});

it("leaves the token unclaimed where no secret can be stored", async () => {
  const bank = await startBank();
  const result = await createTool({ BANKING_PASSPHRASE: undefined }).run(ADD, { input: bank.simplefinToken() });
  expect(result.code).not.toBe(0);
  expect(result.stderr).toContain("BANKING_PASSPHRASE");
  expect(bank.requests).toEqual([]);
});

it("keeps the access when the account list fails after the claim", async () => {
  const bank = await startBank();
  const tool = createTool();
  bank.fault({ kind: "http-status", status: 402, only: "simplefin-accounts", times: 1 });
  expect((await tool.ok(ADD, { input: bank.simplefinToken() })).stderr).toMatch(/payment is due.*user refresh home/);
  expect(await tool.json("user refresh home")).toHaveLength(4);
});

it("names a payment that is due and a reply that is not JSON, and stores nothing", async () => {
  const { bank, tool } = await connected();
  for (const [fault, message] of [
    [{ kind: "http-status", status: 402 }, "a payment is due"],
    [{ kind: "html" }, "an HTML page, not JSON"],
    [{ kind: "cut-off" }, "not JSON, or is cut off"],
  ]) {
    bank.fault({ ...fault, times: 1 });
    expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringContaining(message) });
  }
  expect(await tool.json("listtrans --history")).toEqual([]);
  await tool.ok("sync");
});

it("halts on revoked access until it has a new token", async () => {
  const { bank, tool } = await connected();
  bank.revokeSimplefin();
  expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringMatching(/revoked.*user password/) });
  const asked = bank.requests.length;
  expect((await tool.run("sync")).code).toBe(3);
  expect(bank.requests).toHaveLength(asked);

  await tool.ok("user password home --token-stdin", { input: bank.simplefinToken() });
  await tool.ok("sync");
  expect(await stored(tool, "1001")).toEqual(brief(bank.rows("1001")));
});

it("shows an account's error, and fails that account alone", async () => {
  const { bank, tool } = await connected();
  const errors = [{ code: "act.failed", message: "Card is \u001b[31mlocked", account: "1003" }];
  bank.fault({ kind: "simplefin-errors", errors, omit: ["1003"] });
  const { code, stderr } = await tool.run("sync");
  expect(code).toBe(3);
  expect(stderr).toContain("account ACT-1003: Card is  [31mlocked (act.failed)");
  const failed = (await tool.json("jobs list")).filter(({ status }) => status !== "done");
  expect(new Set(failed.map((job) => `${job.accountNumber} ${job.error.code}`))).toEqual(
    new Set(["ACT-1003 account-error"]),
  );
  expect(await stored(tool, "1001")).toEqual(brief(bank.rows("1001")));
});

it("keeps the data beside a version 1 error that names no account, and exits 3", async () => {
  const { bank, tool } = await connected({ simplefinVersion: 1 });
  bank.fault({ kind: "simplefin-errors", errors: [{ code: "con.auth", message: "You must reauthenticate." }] });
  expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringContaining("must reauthenticate") });
  expect(await stored(tool, "1001")).toEqual(brief(bank.rows("1001")));
  bank.clearFaults();
  await tool.ok("sync");
  expect(await stored(tool, "1001")).toEqual(brief(bank.rows("1001")));
});

it("continues the history of an account that came from files", async () => {
  const { bank, tool } = await connected();
  const earlier = bank.rows("1001").slice(0, -10);
  const lines = earlier.map(({ date, payee, amount }) => `${date},${payee},${amount}\n`);
  const file = put(tool.folder, "checking.csv", `Date,Description,Amount\n${lines.join("")}`);
  await tool.ok(["import", file, "--account", "1001", "--currency", "USD"]);
  await tool.ok("sync");
  await tool.ok("account merge 1001 ACT-1001");
  await tool.ok("sync");
  expect(brief(await tool.json("listtrans --history --account 1001"))).toEqual(brief(bank.rows("1001")));
});

it("counts a request whose process was killed", async () => {
  const { bank, tool } = await connected();
  await tool.ok("user edit home --daily-requests 2");
  const hold = bank.hold();
  const { child, done } = tool.start("sync");
  await hold.reached;
  child.kill("SIGKILL");
  await done;
  const asked = bank.requests.length;
  expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringContaining("2 of 2 requests") });
  expect(bank.requests).toHaveLength(asked);
});
