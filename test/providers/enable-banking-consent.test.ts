import { generateKeyPairSync } from "node:crypto";
import { rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { brief, failed, newKey, openConnected, openWorld } from "../support/enable-banking.ts";
import { put, scratch } from "../support/scratch.ts";

const DAY = 24;
const ids = ({ accounts }) => accounts.map(({ id }) => id).sort();
const choosing = (pick) => ({
  ask: async () => "",
  confirm: async () => true,
  challenge: async (asked) => pick(asked),
});

describe("adding a user", () => {
  const ecKey = generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ type: "pkcs8", format: "pem" });

  it.each([
    ["another key", () => ({ keyFile: put(scratch(), "k.pem", newKey()) }), /Wrong signature.*--key-file/],
    ["another application", () => ({ applicationId: "app-2" }), /--application-id/],
    ["a file that is no key", () => ({ keyFile: put(scratch(), "k.pem", "hello") }), /holds no RSA private key/],
    ["a key that is not RSA", () => ({ keyFile: put(scratch(), "k.pem", ecKey) }), /holds no RSA private key/],
    [
      "an address that is not registered",
      () => ({ redirectUrl: "https://localhost/" }),
      /--redirect-url.*localhost\/back/,
    ],
    ["part of a bank's name", () => ({ institution: "sandbox" }), /one of: Sandbox Bank, Sandbox Bank Business\.$/],
    ["a country's name", () => ({ country: "Germany" }), /two letters/],
  ])("with %s names the cause and stores nothing", async (_, changes, message) => {
    const { add, banking } = await openWorld({ face: { redirectUrls: ["https://localhost/back"] } });
    await expect(add(changes())).rejects.toThrow(message);
    expect(await banking.users.list()).toEqual([]);
  });

  it("explains an application that is not active", async () => {
    const { add } = await openWorld({ face: { active: false } });
    await expect(add()).rejects.toMatchObject({ code: "application-inactive" });
  });

  it("finds the bank however it is typed, and asks for a consent", async () => {
    const { add, banking, consent, items } = await openWorld();
    const added = await add({ institution: "caisse d epargne du bac", country: "fr" });
    expect(added).toMatchObject({ accounts: [], needsAuthorization: true });
    expect(added.user.settings).toMatchObject({ institution: "Caisse d'Épargne du Bac", country: "FR" });
    expect(await items()).toEqual(["consent-needed"]);
    await expect(banking.sync()).rejects.toMatchObject({ remedy: { action: "authorize" } });
    await consent();
    expect(await items()).toEqual([]);
  });

  it("lets a person pick among the banks that match", async () => {
    const { add } = await openWorld({ prompt: choosing(({ choices }) => choices[1].value) });
    expect((await add({ institution: "sandbox" })).user.settings.institution).toBe("Sandbox Bank Business");
  });

  it("keeps a copy of the key, so that its file can go", async () => {
    const { add, consent, banking, settings } = await openWorld();
    await add();
    rmSync(settings.keyFile);
    await consent();
    expect((await banking.sync()).failures).toEqual([]);
  });
});

describe("a consent", () => {
  it("brings the accounts, for as long as the bank allows", async () => {
    const { discovered, bank, asked } = await openConnected({ face: { consentDays: 30 } });
    const common = { currency: "EUR", owner: "Dana Demo", bankName: "Sandbox Bank" };
    expect(discovered.accounts).toMatchObject([
      { ...common, iban: bank.accounts[0].iban, accountNumber: "1001", type: "checking", name: "Everyday Checking" },
      { ...common, iban: bank.accounts[1].iban, type: "savings" },
      { ...common, accountNumber: "1003", type: "creditcard" },
    ]);
    expect(JSON.parse(asked("consent")[0].text).access.valid_until).toBe("2025-07-17T17:00:00+00:00");
  });

  it("takes only the answer to one that it started, and spends no other code", async () => {
    const { add, start, bank, banking, asked } = await openWorld();
    await add();
    const finish = (url) => banking.users.finishAuthorization("eu", url);
    const url = await start();
    await start();
    const answer = bank.enableBanking.approve(url);
    await expect(finish(url)).rejects.toMatchObject({ code: "bad-redirect" });
    await expect(finish(answer.replace("state=", "state=x"))).rejects.toMatchObject({ code: "wrong-consent" });
    await expect(finish(bank.enableBanking.decline(url))).rejects.toThrow(/no consent \(Cancelled by user\)/);
    expect(asked("session")).toEqual([]);
    expect((await finish(` "${answer.replace("https://", "")}#_" `)).accounts).toHaveLength(3);
    await expect(finish(answer)).rejects.toMatchObject({ code: "wrong-consent" });
  });

  it("must be started again when its answer is too old", async () => {
    const { add, start, bank, banking, pass } = await openWorld();
    await add();
    const answer = bank.enableBanking.approve(await start());
    pass(1);
    await expect(banking.users.finishAuthorization("eu", answer)).rejects.toMatchObject({
      code: "consent-not-finished",
    });
  });

  it("explains an empty list of accounts", async () => {
    const { add, consent, items } = await openWorld({ face: { unlinkedAccounts: ["1001", "1002", "1003"] } });
    await add();
    expect((await consent()).warnings).toEqual([expect.stringContaining("not linked")]);
    expect(await items()).toEqual(["account-not-fetched"]);
  });

  it("is announced two weeks before its end, stops the fetching, and is renewed with the same accounts", async () => {
    const { bank, banking, discovered, consent, pass, items, rows } = await openConnected({
      face: { consentDays: 30 },
    });
    pass(15 * DAY);
    expect(await items()).toEqual([]);
    pass(2 * DAY);
    expect(await items()).toEqual(["consent-expiring"]);
    pass(120 * DAY);
    const asked = bank.requests.length;
    expect(new Set((await banking.sync()).jobs.map(({ status }) => status))).toEqual(new Set(["needs-person"]));
    expect(bank.requests).toHaveLength(asked);

    expect(ids(await consent())).toEqual(ids(discovered));
    expect(new Set(await items())).toEqual(new Set(["account-overdue"]));
    expect((await banking.sync()).failures).toEqual([]);
    expect(brief(await rows("1001"))).toEqual(brief(bank.rows("1001")));
    expect(await items()).toEqual([]);
  });

  it("that the bank ends early needs a person, after one request", async () => {
    const { bank, banking, consent, items } = await openConnected();
    bank.enableBanking.revokeConsents();
    const asked = bank.requests.length;
    expect(new Set((await banking.sync()).jobs.map(({ status }) => status))).toEqual(new Set(["needs-person"]));
    expect(bank.requests).toHaveLength(asked + 1);
    expect(await banking.status()).toMatchObject([{ remedy: { action: "authorize", user: "eu" } }]);
    await consent();
    expect(await items()).toEqual([]);
  });

  it.each(
    [["changing-hashes"], ["shared-iban"], ["shared-iban", "changing-hashes"], ["unknown-currency"]].map((one) => [
      one,
    ]),
  )("keeps each account apart and the same with %j", async (quirks) => {
    const { bank, banking, discovered, consent } = await openConnected({ face: { quirks }, bank: { historyDays: 40 } });
    expect(new Set(ids(discovered)).size).toBe(3);
    expect(ids(await consent())).toEqual(ids(discovered));
    expect((await banking.sync()).failures).toEqual([]);
    const truth = ["1001", "1002", "1003"].flatMap((number) => bank.rows(number));
    expect(brief(await banking.history.transactions())).toEqual(brief(truth));
  });

  it("doubles no account that it cannot recognise, and takes the user's word for it", async () => {
    const { banking, discovered, consent, items } = await openConnected({ face: { quirks: ["anonymous-accounts"] } });
    const { accounts, warnings } = await consent();
    expect(accounts).toEqual([]);
    expect(await items()).toContain("account-not-fetched");
    const hashes = warnings.map((warning) => warning.split(" ").at(-1));
    for (const [index, account] of discovered.accounts.entries()) {
      await banking.accounts.edit(account, { settings: { identificationHash: hashes[index] } });
    }
    expect(ids(await banking.users.refresh("eu"))).toEqual(ids(discovered));
    expect((await banking.sync()).failures).toEqual([]);
    expect(await items()).toEqual([]);
  });

  it("asks a person about an account that it cannot recognise", async () => {
    const prompt = choosing(({ choices }) => choices[0].value);
    const { discovered, consent } = await openConnected({ face: { quirks: ["anonymous-accounts"] }, prompt });
    expect((await consent()).accounts.map(({ id }) => id)).toEqual(discovered.accounts.map(({ id }) => id));
  });

  it("tells of an account that it lacks, or that is closed", async () => {
    const { banking, consent, change, items } = await openConnected();
    change({ unlinkedAccounts: ["1002"], closedAccounts: ["1003"] });
    expect((await consent()).warnings).toEqual([expect.stringContaining("closed or blocked")]);
    const run = await banking.sync();
    expect(failed(run).sort()).toEqual(["1002 balance account-missing", "1002 transactions account-missing"]);
    expect(await items()).toContain("account-not-fetched");
  });

  it("is closed with its user, earlier ones too, and a user added again has none", async () => {
    const { bank, banking, consent, add, discovered } = await openConnected();
    await consent();
    expect(await banking.users.remove("eu")).toEqual({ warnings: [] });
    expect(bank.enableBanking.sessions().map(({ status }) => status)).toEqual(["CLOSED", "CLOSED"]);
    expect((await add()).needsAuthorization).toBe(true);
    expect(ids(await consent())).toEqual(ids(discovered));
  });

  it("that cannot be closed is named, and its user is removed all the same", async () => {
    const { bank, banking } = await openConnected();
    bank.fault({ kind: "http-status", status: 503 });
    expect((await banking.users.remove("eu")).warnings).toEqual([expect.stringContaining("may still be open")]);
    expect(await banking.users.list()).toEqual([]);
  });
});
