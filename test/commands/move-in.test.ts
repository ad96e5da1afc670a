import { execFile } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { moveIn, openBanking, previewMoveIn } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { describe, expect, it, onTestFinished } from "vitest";
import { itWith } from "../support/outside.ts";
import { put, scratch } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const URL = "https://ofx.bank.example/ofx";

const lines = (fields) =>
  Object.entries(fields)
    .map(([name, value]) => `${name}=${[value].flat().map((text) => `"${encodeURIComponent(text)}"`)}\n`)
    .join("");

/** A settings folder. Users are numbered from 1, and `own` is what their backend keeps. */
function settings(users, accounts = [], folder = scratch()) {
  for (const [index, { own, ...user }] of users.entries()) {
    const fields = { uniqueId: index + 1, backendName: "aqofxconnect", userName: "Ann", userId: "ann", ...user };
    const backend = lines({ serverAddr: URL, ...own });
    put(folder, `settings6/users/0000000${index + 1}.conf`, `${lines(fields)}data {\nbackend {\n${backend}}\n}\n`);
  }
  for (const [index, account] of accounts.entries()) {
    put(folder, `settings6/accounts/0000001${index}.conf`, lines({ userId: 1, bankCode: "011000015", ...account }));
  }
  return folder;
}

const snapshot = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => {
    const stats = statSync(join(folder, name));
    return [name, stats.mode, stats.mtimeMs, stats.isFile() && readFileSync(join(folder, name), "hex")];
  });

async function open() {
  const banking = await openBanking({ home: scratch() });
  onTestFinished(() => banking.close());
  return banking;
}

const preview = (...args) => previewMoveIn(undefined, { folder: settings(...args) });

itWith("aqbanking-cli")("a folder made by aqbanking-cli moves in and fetches, as the same client", async () => {
  const bank = await startSandboxBank({ historyDays: 30 });
  onTestFinished(bank.close);
  const tool = createTool();
  const theirs = join(tool.folder, ".aqbanking");
  const pins = put(tool.folder, "pins", `OFX%3A%3Auserpass%3A%3A${bank.login} = "${bank.password}"\n`);
  const aqbanking = (words) =>
    promisify(execFile)("aqbanking-cli", ["-D", theirs, "-n", "-P", pins, ...words.split(" ")], { env: tool.env });
  const institution = `-b ${bank.bankCode} -s ${bank.url} -O ${bank.org} -F ${bank.fid}`;
  await aqbanking(`--control=aqofxconnect adduser -N Demo -u ${bank.login} ${institution} --clientuid=APPROVED-1`);
  // It stores no account until it has one.
  const placeholder = put(theirs, "settings6/accountspecs/000003e7.conf", "int uniqueId=999\n");
  await aqbanking("--control=aqofxconnect getaccounts -u 1");
  rmSync(placeholder);
  const keyFileUser = lines({ uniqueId: 99, backendName: "aqhbci", userName: "Sparkasse" });
  put(theirs, "settings6/users/00000063.conf", `${keyFileUser}data {\nbackend {\ncryptMode="rdh"\n}\n}\n`);
  const [before, requests] = [snapshot(theirs), bank.requests.length];

  const { stderr } = await tool.ok("move-in");
  expect(stderr).toContain("Took over 1 user and 4 accounts");
  expect(stderr).toMatch(/"Sparkasse" is not taken over: it uses FinTS with a chip card or key file/);
  expect(stderr).toMatch(/user password NAME.* -P/);
  expect((await tool.ok(["import-aqbanking", join(theirs, "settings6")])).stderr).toContain("0 users and 0 accounts");
  expect(bank.requests).toHaveLength(requests);
  expect(snapshot(theirs)).toEqual(before);

  await tool.ok("-P pins sync");
  const rows = await tool.json("listtrans --history");
  for (const { number } of bank.accounts) {
    const fetched = rows.filter((row) => row.accountNumber === number);
    expect(fetched.map((row) => row.amount)).toEqual(bank.rows(number).map((row) => row.amount));
  }
  expect(rows.length).toBeGreaterThan(20);
  expect(await tool.json("listaccs")).toHaveLength(4);
  const identity = ({ text }) => text.match(/<(USERID|ORG|FID|APPID|APPVER|CLIENTUID)>[^<\s]+/g);
  expect(identity(bank.requests.at(-1))).toEqual(identity(bank.requests[0]));

  await tool.ok("user password Demo --password-stdin", { input: bank.password });
  await tool.ok("sync");
});

describe("the command", () => {
  it("creates nothing in a dry run, and takes its folder from AQBANKING_HOME", async () => {
    const tool = createTool({ AQBANKING_HOME: settings([{}], [{ accountNumber: "1" }]) });
    const { users } = await tool.json("move-in --dry-run");
    expect(users).toMatchObject([{ name: "Ann", status: "added", accounts: [{ accountNumber: "1" }] }]);
    expect(existsSync(tool.home)).toBe(false);
  });

  it("takes what it can, names the rest and exits 3", async () => {
    const tool = createTool();
    const insecure = { userName: "Bo", own: { serverAddr: "http://bank.example" } };
    const folder = settings([{}, insecure], [{ accountNumber: "1" }, { accountNumber: "2", userId: 2 }]);
    put(folder, "settings6/users/00000009.conf", 'uniqueId="9"\ndata {\n');
    const { code, stderr } = await tool.run(["move-in", folder]);
    expect(code).toBe(3);
    expect(stderr).toMatch(/"Bo" \(accounts: 2\) is not taken over.*https/);
    expect(stderr).toMatch(/00000009\.conf, line \d/);
    expect(await tool.json("listaccs")).toMatchObject([{ accountNumber: "1", user: "Ann" }]);
  });

  it("says so when the folder holds no settings, or older ones", async () => {
    const tool = createTool();
    expect(await tool.run("move-in")).toMatchObject({ code: 3, stderr: expect.stringContaining("no AqBanking 6") });
    put(tool.folder, "old/settings/users/1.conf", "");
    expect((await tool.run("move-in old")).stderr).toContain("older version");
  });
});

describe("a user's settings", () => {
  it("all come along", async () => {
    const same = { org: "B&B", fid: "007", brokerId: "broker.example", appId: "Money", clientUid: "AB-12" };
    const own = { ...same, appVer: "1700", headerVer: "103", securityType: "TYPE1", httpUserAgent: "Agent/1" };
    const folder = settings([{ bankCode: "011000015", own: { ...own, flags: ["statements", "sendShortDate"] } }]);
    put(folder, "settings6/backends/aqofxconnect.conf", lines({ connectTimeout: 30, recvTimeout: 300 }));
    const banking = await open();
    expect(await moveIn(banking, { folder })).toMatchObject({ warnings: [], errors: [] });
    expect((await banking.users.get("Ann")).settings).toEqual({
      ...same,
      url: URL,
      login: "ann",
      bankCode: "011000015",
      appVersion: "1700",
      ofxVersion: "103",
      securityHeader: "TYPE1",
      userAgent: "Agent/1",
      milliseconds: false,
      timeout: 330,
    });
  });

  it("show the bank no CLIENTUID and no FI where AqBanking showed none", async () => {
    const { users } = await preview([{ own: { headerVer: "103", org: "B", fid: "1", flags: "emptyFid" } }]);
    expect(users[0].settings).toEqual({
      url: URL,
      login: "ann",
      appVersion: "1200",
      ofxVersion: "103",
      clientUid: "none",
    });
  });

  it("are named where they have no counterpart", async () => {
    const own = { flags: ["forceSsl3", "emptyBankId", "novel"], colour: "red", securityType: "TYPE9" };
    const account = { accountNumber: "1", iban: "DE00", subAccountId: "S1" };
    const folder = settings([{ own }], [account, { accountNumber: "77", userId: 5 }]);
    put(folder, "imexporters/csv/profiles/mine.conf", 'name="mine"\n');
    put(folder, "settings6/shared/certs.conf", 'int AB12="0"\n');
    const { warnings } = await previewMoveIn(undefined, { folder });
    const named = ["forceSsl3", "emptyBankId", "novel", "colour", "--security-header", "DE00", "S1", "77"];
    for (const word of [...named, "mine.conf", "--ca-file"]) expect(warnings.join("\n")).toContain(word);
  });
});

describe("beside what is here", () => {
  it("keeps namesakes at two banks apart, and two accounts with one number", async () => {
    const accounts = [3, 4].map((accountType) => ({ accountNumber: "5", accountType }));
    const other = { accountNumber: "5", accountType: 3, bankCode: "021000021", userId: 2 };
    const folder = settings([{}, { own: { serverAddr: "other.example/ofx" } }], [...accounts, other]);
    const banking = await open();
    await moveIn(banking, { folder });
    await moveIn(banking, { folder });
    const stored = (await banking.accounts.find()).map(({ user, type }) => `${user} ${type}`);
    expect(stored).toEqual(["Ann checking", "Ann savings", "Ann-2 checking"]);
  });

  it("keeps later changes, and adds a new account", async () => {
    const folder = settings([{}], [{ accountNumber: "1" }]);
    const banking = await open();
    await moveIn(banking, { folder });
    await banking.users.edit("Ann", { name: "bank", settings: { url: "https://new.example/ofx" } });
    await moveIn(banking, { folder: settings([{}], [{ accountNumber: "1" }, { accountNumber: "2" }], folder) });
    expect(await banking.users.list()).toMatchObject([{ name: "bank", settings: { url: "https://new.example/ofx" } }]);
    expect(await banking.accounts.find({ user: "bank" })).toHaveLength(2);
  });

  it("points out an account that may be a known one", async () => {
    const banking = await open();
    await banking.accounts.add({ accountNumber: "XXXX6789" });
    const { warnings } = await moveIn(banking, { folder: settings([{}], [{ accountNumber: "123456789" }]) });
    expect(warnings).toEqual([expect.stringMatching(/like XXXX6789.*account merge/)]);
  });

  it("adopts an account that has no user, and leaves one that has", async () => {
    const banking = await open();
    await banking.users.add({ name: "inbox", provider: "file", settings: { inbox: scratch() } });
    const free = await banking.accounts.add({ accountNumber: "1" });
    const taken = await banking.accounts.add({ accountNumber: "2", user: "inbox" });
    const { warnings } = await moveIn(banking, {
      folder: settings([{}], [{ accountNumber: "001" }, { accountNumber: "2" }]),
    });
    expect(warnings).toEqual([expect.stringContaining('Account 2: It stays with "inbox"')]);
    expect(await banking.accounts.find()).toMatchObject([
      { id: free.id, user: "Ann" },
      { id: taken.id, user: "inbox" },
    ]);
  });
});

it("keeps AqBanking's account ids, which scripts give to --aid, and says where it cannot", async () => {
  const accounts = [
    { accountNumber: "1001", uniqueId: 7 },
    { accountNumber: "1002", uniqueId: 3, userId: 2 },
    { accountNumber: "1003", uniqueId: 4 },
  ];
  const folder = settings([{}, { userName: "Bo", userId: "bo" }], accounts);
  const idsIn = async (banking) => (await banking.accounts.find()).map(({ id, accountNumber }) => [id, accountNumber]);

  const fresh = await open();
  expect((await moveIn(fresh, { folder })).warnings.join()).not.toContain("--aid");
  await fresh.accounts.add({ accountNumber: "9" });
  expect(await idsIn(fresh)).toEqual([
    ["3", "1002"],
    ["4", "1003"],
    ["7", "1001"],
    ["8", "9"],
  ]);

  const used = await open();
  await used.accounts.add({ accountNumber: "9" }, { preferredId: 3 });
  const { warnings } = await moveIn(used, { folder });
  expect(await idsIn(used)).toEqual([
    ["3", "9"],
    ["4", "1002"],
    ["5", "1003"],
    ["7", "1001"],
  ]);
  expect(warnings.filter((warning) => warning.includes("--aid"))).toEqual([
    expect.stringContaining("1002: Its id is 4 here, and 3 in AqBanking"),
    expect.stringContaining("1003: Its id is 5 here, and 4 in AqBanking"),
  ]);
  await expect(used.accounts.add({ accountNumber: "8" }, { preferredId: 1.5 })).rejects.toThrow(/whole number/);
});
