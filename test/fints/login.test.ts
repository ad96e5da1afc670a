import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import {
  ANNA,
  beforeFintsLogin,
  messagesAt,
  ordersAt,
  person,
  startFintsBank,
  withFintsLogin,
} from "../support/fints-bank.ts";
import { openFor } from "../support/sandbox.ts";

const logins = (bank) => ordersAt(bank).filter((orders) => orders.startsWith("HKIDN"));

describe("adding a user", () => {
  it("synchronises, takes the one TAN method, and finds the accounts with their IBANs and BICs", async () => {
    const { bank, banking, accounts } = await withFintsLogin();
    expect(ordersAt(bank)).toEqual(["HKIDN HKVVB HKSYN", "HKEND", "HKIDN HKVVB HKTAN", "HKSPA", "HKEND"]);
    expect(accounts).toMatchObject(
      bank.accounts.map(({ number, type, name }) => ({ accountNumber: number, type, name, currency: "EUR" })),
    );
    expect(accounts[0]).toMatchObject({ iban: bank.accounts[0].iban, bic: "SNDBDEFFXXX", owner: "Dana Demo" });
    expect((await banking.users.get("bank")).settings.tanMethod).toBe("942");
  });

  it("names the TAN methods when there are several and nobody to ask, and stores no user", async () => {
    const { add, banking } = await beforeFintsLogin({ fints: { tanMethods: ["app", "sms", "flicker"] } });
    await expect(add()).rejects.toMatchObject({
      kind: "usage",
      message: expect.stringMatching(/--tan-method.*942 \(Sandbox App\), 920 \(smsTAN\)\.$/),
    });
    await expect(add({ tanMethod: "902" })).rejects.toThrow(/does not allow the TAN method "902"/);
    expect(await banking.users.list()).toEqual([]);
    expect((await add({ tanMethod: "920" })).accounts).toHaveLength(4);
  });

  it("asks no bank without a product id", async () => {
    const { add, bank } = await beforeFintsLogin();
    await expect(add({ productId: undefined })).rejects.toMatchObject({
      kind: "usage",
      message: expect.stringContaining("--product-id"),
    });
    expect(bank.requests).toEqual([]);
  });

  it("asks for the method and the medium, and keeps both", async () => {
    const { prompt, shown } = person(({ kind, choices }) => (kind === "choice" ? choices[1].value : "123456"));
    const fints = { tanMethods: ["app", "sms"], tanMedia: ["Old phone", "mT:Handy"], tanFor: ["login"] };
    const { banking } = await withFintsLogin({ fints, library: { prompt } });
    expect((await banking.users.get("bank")).settings).toMatchObject({ tanMethod: "920", tanMedium: "mT:Handy" });
    expect((await banking.sync()).failures).toEqual([]);
    expect(shown.map(({ kind }) => kind)).toEqual(["choice", "choice", "text", "text"]);
  });

  it("takes the only medium, and names several", async () => {
    const { bank, add } = await beforeFintsLogin({ fints: { tanMedia: ["A", "B"], tanFor: ["login"] } });
    await expect(add()).rejects.toThrow(/--tan-medium to one of: "A", "B"/);
    bank.configure({ fints: { tanMedia: ["B"] } });
    expect((await add()).user.settings.tanMedium).toBe("B");
  });

  it("refuses a medium that the bank does not list, although the login takes no TAN", async () => {
    const { add, banking } = await beforeFintsLogin({ fints: { tanMedia: ["Phone", "Card"] } });
    const refusal = { kind: "usage", message: expect.stringMatching(/no TAN medium "Fone".*: "Phone", "Card"\.$/) };
    await expect(add({ tanMedium: "Fone" })).rejects.toMatchObject(refusal);
    expect(await banking.users.list()).toEqual([]);
    expect((await add({ tanMedium: "Phone" })).user.settings.tanMedium).toBe("Phone");
    await banking.users.edit("bank", { settings: { tanMedium: "Fone" } });
    await expect(banking.users.refresh("bank")).rejects.toMatchObject(refusal);
  });

  it("takes a medium by the name that it shows, where the bank has put UTF-8 into it", async () => {
    const sent = Buffer.from("Gerät").toString("latin1");
    const { add } = await beforeFintsLogin({ fints: { tanMedia: [sent, "Card"] } });
    expect((await add({ tanMedium: "Gerät" })).user.settings.tanMedium).toBe(sent);
  });

  it("takes any medium from a bank whose list has gone", async () => {
    const { bank, banking } = await withFintsLogin({ fints: { tanMedia: ["Phone"] } });
    bank.configure({ fints: { tanMedia: undefined } });
    expect((await banking.users.refresh("bank")).accounts).toHaveLength(4);
  });

  it.each([
    { tanMethods: [] },
    { anonymousParameters: true },
    { tanFor: ["login"], parametersAfterTan: true, approval: 2 },
    { tanFor: ["synchronisation", "login"] },
    { listsSepaAccounts: false },
    { bareReplies: true },
    { accountForm: "full" },
    { accountForm: "iban-only" },
  ])("works at a bank with %j", async (fints) => {
    const { bank, banking, account } = await withFintsLogin({ fints });
    expect((await banking.sync()).failures).toEqual([]);
    expect(await banking.history.transactions({ accounts: { id: account.id } })).toHaveLength(bank.rows("1001").length);
  });

  it("keeps apart two accounts with one IBAN", async () => {
    const { bank, banking, accounts } = await withFintsLogin({ fints: { sharedIban: true, accountForm: "either" } });
    expect(accounts.map(({ accountNumber }) => accountNumber)).toEqual(["1001", "1001-05", "1003", "1004"]);
    expect((await banking.users.refresh("bank")).accounts).toEqual(accounts);
    expect((await banking.sync()).failures).toEqual([]);
    for (const [index, number] of ["1001", "1002"].entries()) {
      const rows = await banking.history.transactions({ accounts: { id: accounts[index].id } });
      expect(rows.map(({ externalId }) => externalId)).toEqual(bank.rows(number).map(({ id }) => id));
    }
  });
});

describe("a later run", () => {
  it("has one dialogue, and gets parameters only when they have changed", async () => {
    const { bank, banking } = await withFintsLogin({ fints: { tanFor: ["login"] } });
    await banking.sync();
    expect(logins(bank)).toHaveLength(3);
    expect(ordersAt(bank).at(-1)).toBe("HKEND");
    expect(messagesAt(bank).findLast((text) => text.includes("HKVVB"))).toMatch(/HKVVB:4:3\+[1-9]\d*\+[1-9]\d*\+/);
    bank.configure({ fints: { camt: "none" } });
    expect((await banking.sync()).failures).toEqual([]);
    expect(ordersAt(bank).join()).toMatch(/HKCAZ.*HKKAZ/);
  });

  it("synchronises again when the bank has forgotten it", async () => {
    const { bank, banking } = await withFintsLogin();
    bank.fints.forgetClients();
    expect((await banking.sync()).failures).toEqual([]);
    expect(logins(bank).slice(2)).toEqual(["HKIDN HKVVB HKTAN", "HKIDN HKVVB HKSYN", "HKIDN HKVVB HKTAN"]);
  });

  it("passes on the bank's message and a new user id, until that is set", async () => {
    const { bank, banking } = await withFintsLogin();
    const renamed = bank.addLogin("dana");
    bank.configure({ fints: { newLogin: renamed.login, notice: "Neue Gebühren ab März" } });
    await banking.sync();
    const items = await banking.status();
    expect(items).toContainEqual(
      expect.objectContaining({ code: "login-renamed", message: expect.stringContaining('"dana"') }),
    );
    expect(items).toContainEqual(
      expect.objectContaining({ message: expect.stringContaining("Neue Gebühren ab März") }),
    );
    await banking.users.edit("bank", { settings: { login: "dana" } });
    await banking.users.refresh("bank");
    expect((await banking.status()).map(({ code }) => code)).not.toContain("login-renamed");
  });

  it("needs a person when the login is not approved in time, and asks the app once", async () => {
    const { bank, banking } = await withFintsLogin();
    bank.configure({ fints: { tanFor: ["login"], approval: "never", maxPolls: 2 } });
    await banking.sync();
    expect(new Set((await banking.queue.list()).map(({ status }) => status))).toEqual(new Set(["needs-person"]));
    expect(logins(bank)).toHaveLength(3);
  });
});

it("a query that waits for a setting leaves `status` once that setting is changed", async () => {
  const { banking } = await withFintsLogin();
  await banking.users.edit("bank", { settings: { tanMethod: "902" } });
  await banking.sync();
  await banking.users.edit("bank", { settings: { approvalTimeout: 60 } });
  expect(await banking.status()).toMatchObject([{ remedy: { action: "edit-user", settings: ["tanMethod"] } }]);
  await banking.users.edit("bank", { settings: { tanMethod: "942" } });
  expect(await banking.status()).toEqual([]);
});

describe("a new PIN", () => {
  const change = ({ banking }) => banking.users.changePassword("bank", "new-pin-77");

  it("is stored once the bank has confirmed it", async () => {
    const setup = await withFintsLogin();
    await change(setup);
    expect((await setup.query("balance")).job.status).toBe("done");
    expect(messagesAt(setup.bank).at(-1)).toContain("new-pin-77");
  });

  it.each([
    ["is not approved in time", { approval: "never", maxPolls: 1 }, "password-unconfirmed"],
    ["holds before the poll that still has the old one", { approval: 0 }, "password-unconfirmed"],
    ["is declined in the app", { approval: "declined" }, "bank-refused"],
    ["lacks its typed TAN", { tanMethods: ["sms"] }, "tan-needed"],
  ])("that %s ends as it should", async (_, fints, code) => {
    await expect(change(await withFintsLogin({ fints }))).rejects.toMatchObject({ code });
  });

  it("is in doubt when the reply to its TAN is lost", async () => {
    const { prompt } = person(() => {
      setup.bank.fault({ kind: "drop", when: "after" });
      return "123456";
    });
    const setup = await withFintsLogin({ fints: { tanMethods: ["sms"] }, library: { prompt } });
    await expect(change(setup)).rejects.toMatchObject({ code: "password-unconfirmed" });
  });
});

describe("the PIN", () => {
  it("reaches the bank once when it is wrong, however many jobs and runs there are", async () => {
    const { bank, banking, account } = await withFintsLogin();
    bank.changePassword("another one");
    await banking.queue.request({ types: ["balance", "transactions"], ignoreUnsupported: true });
    await banking.queue.enqueue({ type: "transfer", account, amount: "1", party: ANNA });
    const { failures } = await banking.queue.execute();
    await banking.sync();
    expect(failures[0].message).toMatch(/PIN or the user id is wrong.*9942: Die PIN ist falsch/);
    expect((await banking.users.get("bank")).halt.code).toBe("login-refused");
    expect(bank.failedSignOns()).toBe(1);
  });

  it("reaches the bank once when it is wrong at set-up, or becomes wrong within a dialogue", async () => {
    const { bank, banking, add } = await beforeFintsLogin();
    await expect(add({}, "a wrong one")).rejects.toMatchObject({ code: "login-refused" });
    expect(bank.requests).toHaveLength(1);
    await add();
    const held = bank.hold({ only: "balance" });
    const run = banking.sync();
    await held.reached;
    bank.changePassword("another one");
    await held.release();
    await run;
    expect(bank.failedSignOns()).toBe(2);
  });

  it.each([
    ["3938", "login-locked"],
    ["9931", "login-locked"],
    ["9340", "login-refused"],
    ["9040", "login-refused"],
    ["9999", "login-refused"],
    ["9078", "product-not-registered"],
    ["9311", undefined],
    ["9160", undefined],
  ])("after %s at login, the halt is %s", async (code, halt) => {
    const { bank, banking } = await withFintsLogin({ library: { timing: { retryDelaysMs: [] } } });
    const before = bank.requests.length;
    bank.fault({ kind: "fints-code", code, message: "Wörtlich so.", only: "sign-on" });
    expect((await banking.sync()).failures[0].message).toContain(`(${code}: Wörtlich so.)`);
    expect((await banking.users.get("bank")).halt?.code).toBe(halt);
    expect(bank.requests).toHaveLength(before + 1);
  });

  it.each([
    [{ locked: true }, "login-locked"],
    [{ products: ["another"] }, "product-not-registered"],
  ])("is sent once to a bank with %j", async (fints, code) => {
    const { bank, add } = await beforeFintsLogin({ fints });
    await expect(add()).rejects.toMatchObject({ code });
    expect(bank.requests).toHaveLength(1);
  });

  it("goes to no address that the bank names", async () => {
    const other = await startFintsBank();
    const { bank, banking } = await withFintsLogin({ fints: { otherAddress: other.fintsUrl } });
    expect((await banking.sync()).failures).toEqual([]);
    bank.fault({ kind: "http-status", status: 307, headers: { location: other.fintsUrl } });
    expect((await banking.sync()).failures[0].message).toContain("not sent on");
    expect(other.requests).toEqual([]);
  });

  it("is in no log, error or stored file, and neither is a TAN, in any spelling", async () => {
    const said = [];
    const hear = (...words) => void said.push(words);
    const [password, tan] = ["p+i:n'geheim?@ü", "86420975"];
    const { prompt } = person(() => tan);
    const library = { prompt, logger: { debug: hear, info: hear, warn: hear, error: hear }, progress: hear };
    const { bank, banking, tool, pay } = await withFintsLogin({ password, fints: { tanMethods: ["sms"] }, library });
    said.push(await pay());
    const request = bank.requests.findLast(({ kinds }) => kinds.includes("challenge")).text;
    const plain = Buffer.from(request, "base64").toString("latin1");
    expect(plain).toContain(`:${tan}'`);
    for (const fault of [
      { kind: "http-status", status: 400, body: request },
      { kind: "http-status", status: 200, body: request },
      { kind: "http-status", status: 200, body: plain },
      { kind: "fints-code", code: "9210", message: `${password} ${plain.slice(-80)}`, only: "balance" },
    ]) {
      bank.fault({ ...fault, times: 1 });
      said.push(await banking.sync());
    }
    const files = readdirSync(tool.home, { withFileTypes: true }).filter((entry) => entry.isFile());
    const all = JSON.stringify(said) + files.map(({ name }) => readFileSync(join(tool.home, name), "latin1")).join();
    expect(all).toContain("FinTS request");
    for (const secret of ["geheim", tan, request.slice(-100, -40)]) expect(all).not.toContain(secret);
  });

  it("can be changed at the bank, and stays when the bank refuses the new one", async () => {
    const { bank, banking, tool } = await withFintsLogin();
    await expect(banking.users.changePassword("bank", "abc")).rejects.toMatchObject({ code: "password-refused" });
    await banking.users.changePassword("bank", "a new one");
    expect(bank.password).toBe("a new one");
    expect((await (await openFor(tool)).sync()).failures).toEqual([]);
    expect(bank.failedSignOns()).toBe(0);
  });
});

it.each(["login", "statements"])("unattended runs leave at most two TANs for %s unanswered", async (need) => {
  const { bank, banking, reopen } = await withFintsLogin({ fints: { tanMethods: ["sms"] }, historyDays: 3 });
  bank.configure({ fints: { tanFor: [need] } });
  const asked = () =>
    ordersAt(bank).filter((orders) => (need === "login" ? /^HKIDN/ : /^(HKCAZ|DKKKU)/).test(orders)).length;
  const before = asked();
  for (let run = 0; run < 4; run++) await banking.sync();
  expect(asked() - before).toBe(2);
  expect(await banking.status()).toMatchObject([{ code: "needs-person", remedy: { action: "run-attended" } }]);

  const attended = await reopen({ prompt: person(() => bank.fints.tan).prompt });
  expect((await attended.queue.execute()).failures).toEqual([]);
  bank.configure({ fints: { tanFor: [] } });
  expect((await banking.sync()).failures).toEqual([]);
  expect(await banking.status()).toEqual([]);
});
