import { describe, expect, it } from "vitest";
import { changing, openBank, openUser, startRelay } from "../support/ofx-bank.ts";

const withPassword = (texts, password) => texts.filter((text) => text.includes(password));
const textsOf = (bank) => bank.requests.map((request) => request.text);
const refusing = (marker, reply) => (text, forward) => (text.includes(marker) ? reply : forward(text));

function answering(answers, consent = false) {
  const asked = [];
  const ask = async ({ message }) => answers[asked[asked.push(message) - 1]];
  return { asked, ask, confirm: async (message) => asked.push(message) > 0 && consent };
}

describe("adding a user", () => {
  it("lists each account once, and shows the profile request no password", async () => {
    const { add, bank } = await openBank();
    const { accounts, warnings } = await add();
    expect(accounts.map(({ accountNumber, type }) => [accountNumber, type])).toEqual(
      bank.accounts.map(({ number, type }) => [number, type]),
    );
    expect(warnings).toEqual([]);
    expect(bank.requests.find(({ kinds }) => kinds.includes("profile")).text).not.toContain(bank.password);
  });

  it("asks for the profile with the login when the bank gives it to customers only", async () => {
    const { add } = await openBank({ bank: { profile: "customers" } });
    expect((await add()).warnings).toEqual([]);
  });

  const listRefusals = {
    "an OFX status": { bank: { listsAccounts: false, profile: "nobody" } },
    "HTTP 400": { rewrite: refusing("<ACCTINFORQ>", { status: 400 }) },
    "HTTP 401": { rewrite: refusing("<ACCTINFORQ>", { status: 401 }) },
    "HTTP 500": { rewrite: refusing("<ACCTINFORQ>", { status: 500 }) },
    silence: {
      rewrite: changing("<ACCTINFORQ>", (reply) => reply.replace(/<SIGNUPMSGSRSV1>.*<\/SIGNUPMSGSRSV1>/s, "")),
    },
  };

  it.each(Object.entries(listRefusals))(
    "works with `account add` when the list is refused by %s",
    async (_, options) => {
      const { add, ask, banking, bank } = await openBank(options);
      const { accounts, warnings } = await add();
      expect(accounts).toEqual([]);
      expect(warnings.join()).toContain("account add");
      await banking.accounts.add({ user: "home", accountNumber: "1001" });
      const { context, failures } = await ask(["transactions", "1001"]);
      expect(failures).toEqual([]);
      expect(context.accounts[0].transactions.filter((row) => row.status === "booked")).toHaveLength(
        bank.rows("1001").length,
      );
    },
  );

  it.each(Object.entries({ nothing: {}, ...listRefusals }))(
    "sends a wrong password once when the list is refused by %s",
    async (_, options) => {
      const { add, bank, relay } = await openBank(options);
      await expect(add({}, { password: "mistaken" })).rejects.toMatchObject({ code: "login-rejected" });
      expect(withPassword(relay?.seen ?? textsOf(bank), "mistaken")).toHaveLength(1);
    },
  );

  it("gets past a bank that takes no empty sign-on and no profile request", async () => {
    const rewrite = (text, forward) => (/<(ACCTINFO|STMT)RQ>/.test(text) ? forward(text) : { status: 400 });
    const { add } = await openBank({ rewrite });
    expect((await add()).accounts).toHaveLength(4);
  });

  it("checks the login at a bank that knows only statements", async () => {
    const rewrite = (text, forward) => (text.includes("<STMTRQ>") ? forward(text) : { status: 400 });
    const { add, bank } = await openBank({ rewrite });
    await expect(add({}, { password: "mistaken" })).rejects.toMatchObject({ code: "login-rejected" });
    expect(bank.failedSignOns()).toBe(1);
    expect((await add()).warnings.join()).toContain("account add");
  });

  it("fails on an address that speaks no OFX", async () => {
    const { add } = await openBank({ rewrite: () => "<html><title>Welcome</title></html>" });
    await expect(add()).rejects.toThrow(/login "demo".*HTML page \("Welcome"\)/);
  });

  it("follows no redirect", async () => {
    const other = await startRelay(undefined, () => "");
    const { add } = await openBank({ rewrite: () => ({ status: 307, headers: { location: other.url } }) });
    await expect(add()).rejects.toThrow(/HTTP 307/);
    expect(other.seen).toEqual([]);
  });
});

describe("a refused login", () => {
  const shapes = {
    "as usual": (reply) => reply,
    "under HTTP 500": (body) => ({ status: 500, body }),
    "in a cut-off reply": (reply) => reply.slice(0, reply.indexOf("</SONRS>")),
    "as HTTP 401 with a cookie": () => ({ status: 401, headers: { "set-cookie": "a=b" } }),
  };

  it.each(Object.entries(shapes))("halts after one request when it comes %s", async (_, shape) => {
    const { ask, bank, banking } = await openUser({ rewrite: changing("<STMTRQ>", shape) });
    bank.changePassword("another");
    await ask(["balance", "1001"], ["balance", "1003"]);
    await banking.queue.execute();
    expect(bank.failedSignOns()).toBe(1);
    expect((await banking.users.get("home")).halt.message).toContain('login "demo"');
  });

  it.each([
    [15501, "waiting", false],
    [15502, "waiting", true],
    [15510, "waiting", true],
    [2000, "failed", false],
  ])("with status %i leaves the job %s", async (code, status, halts) => {
    const { ask, bank, banking } = await openUser();
    bank.fault({ kind: "ofx-status", code, message: "Call us", at: "sign-on" });
    const { jobs } = await ask(["balance", "1001"]);
    expect(jobs[0]).toMatchObject({ status, error: { message: expect.stringContaining(`${code}, "Call us"`) } });
    expect(Boolean((await banking.users.get("home")).halt)).toBe(halts);
  });
});

describe("credentials", () => {
  it.each([
    ["102", "a<b&c\"d'é€"],
    ["103", "пароль&amp;<USERID>"],
    ["220", "a<b&c\"d'é€ ]]>"],
  ])("arrive intact in version %s and stay out of the log", async (ofxVersion, password) => {
    const lines = [];
    const log = (fields) => lines.push(fields.body ?? "");
    const logger = { debug: log, info: log, warn: log, error: log };
    const { add } = await openBank({ bank: { password }, logger });
    expect((await add({ ofxVersion })).accounts).toHaveLength(4);
    expect(lines.join()).toContain("<ACCTINFORS>");
    expect(new Set(lines.join().match(/<USERPASS>[^<\r\n]*/g))).toEqual(new Set(["<USERPASS>[removed]"]));
  });

  it("keep one CLIENTUID, even across a failed `user add`", async () => {
    const { add, ask, bank } = await openBank();
    bank.fault({ kind: "ofx-status", code: 15510, at: "sign-on", login: "demo", times: 1 });
    await expect(add()).rejects.toMatchObject({ code: "client-not-approved" });
    await add();
    await ask(["balance", "1001"]);
    const ids = withPassword(textsOf(bank), bank.password).map((text) => /<CLIENTUID>([^<]{36})</.exec(text)[1]);
    expect(new Set(ids).size).toBe(1);
  });

  it.each([{ clientUid: "none" }, { ofxVersion: "102" }, { ofxVersion: "160" }, { ofxVersion: "201" }])(
    "have no CLIENTUID with %o",
    async (settings) => {
      const { bank } = await openUser({ settings });
      expect(textsOf(bank).join()).not.toContain("CLIENTUID");
    },
  );

  it("have a CLIENTUID in version 160 if the bank wants one, or knows one already", async () => {
    const demanding = await openBank({ bank: { requiresClientUid: true } });
    expect((await demanding.add({ ofxVersion: "160" })).accounts).toHaveLength(4);

    const { bank, banking, ask } = await openUser();
    await banking.users.edit("home", { settings: { ofxVersion: "160" } });
    await ask(["balance", "1001"]);
    expect(textsOf(bank).at(-1)).toMatch(/VERSION:160.*<CLIENTUID>/s);
  });

  it("are asked for once, so that a later run needs nobody", async () => {
    const challenges = [
      { id: "MFA16", answer: "Lovelace" },
      { id: "7", question: "Branch?", answer: "Leeds" },
    ];
    const prompt = answering({ "Member code": "m-1234", "Mother's maiden name": "Lovelace", "Branch?": "Leeds" });
    const extraCredentials = [{ label: "Member code", value: "m-1234" }];
    const { open, account } = await openUser({ bank: { challenges, extraCredentials }, prompt });
    expect(prompt.asked).toEqual(["Member code", "Mother's maiden name", "Branch?"]);
    const unattended = await open();
    await unattended.queue.enqueue({ type: "balance", account: await account("1001") });
    expect((await unattended.queue.execute()).jobs[0].status).toBe("done");
  });

  it("can be given beforehand, for a bank without a profile", async () => {
    const { add, ask } = await openBank({
      bank: { profile: "nobody", extraCredentials: [{ label: "Code", value: "m-1234" }] },
    });
    await add({}, { userCred1: "m-1234" });
    expect((await ask(["balance", "1001"])).failures).toEqual([]);
  });

  it("are named, with their flag, when nobody can be asked", async () => {
    const { add, bank } = await openBank({ bank: { extraCredentials: [{ label: "Code", value: "m-1234" }] } });
    await expect(add()).rejects.toThrow(/"Code".*--user-cred1-stdin/);
    expect(bank.failedSignOns()).toBe(0);
  });

  it("keep their place when the profile labels only the second", async () => {
    const rewrite = changing("<PROFRQ>", (reply) => reply.replaceAll("USERCRED1LABEL", "USERCRED2LABEL"));
    const { add } = await openBank({ bank: { extraCredentials: [{ label: "Code", value: "m-1234" }] }, rewrite });
    await expect(add()).rejects.toThrow(/"Code".*--user-cred2-stdin/);
  });

  it("are not tried again after a wrong answer", async () => {
    const bankOptions = { challenges: [{ id: "MFA5", answer: "green" }] };
    const { add, bank } = await openBank({ bank: bankOptions, prompt: answering({ "Favorite color": "blue" }) });
    await expect(add()).rejects.toMatchObject({ code: "challenge-failed" });
    expect(bank.failedSignOns()).toBe(1);
  });

  it.each([
    [{ challenges: [{ id: "MFA5", answer: "green" }] }, "challenge-required"],
    [{ authToken: "green" }, "auth-token-required"],
  ])("wait for a person when nobody can give %j, and halt nothing", async (demand, code) => {
    const { ask, bank, banking, open, account } = await openUser();
    bank.configure(demand);
    const before = bank.requests.length;
    const transfer = { type: "transfer", amount: "5", currency: "USD", party: { accountNumber: "1002" } };
    await banking.queue.enqueue({ ...transfer, account: await account("1001") });
    const { jobs } = await ask(["balance", "1001"], ["balance", "1002"]);
    expect(jobs).toMatchObject(Array(3).fill({ status: "needs-person", error: { code } }));
    expect([bank.requests.length - before, (await banking.users.get("home")).halt]).toEqual([1, undefined]);
    expect((await banking.status()).map((item) => item.code)).toEqual(["needs-person", "needs-person"]);
    const attended = await open({ prompt: { ask: async () => "green", confirm: async () => true } });
    expect((await attended.queue.execute()).jobs).toMatchObject(Array(3).fill({ status: "done" }));
    expect([bank.payments().length, await banking.status()]).toEqual([1, []]);
  });

  it("include an authentication token for as long as the bank wants it", async () => {
    const { add, ask } = await openBank({ bank: { authToken: "t-5555" } });
    await add({}, { authToken: "t-5555" });
    expect((await ask(["balance", "1001"])).failures).toEqual([]);
  });

  it("can be an access token", async () => {
    const rewrite = (text, forward) =>
      forward(text.replace(/<ACCESSTOKEN>(.*)<\/ACCESSTOKEN>/, "<USERID>demo</USERID><USERPASS>$1</USERPASS>"));
    const { add, relay, bank } = await openBank({ rewrite });
    expect((await add({ signOn: "token" })).accounts).toHaveLength(4);
    expect(withPassword(relay.seen, bank.password).join()).not.toContain("USERPASS");
  });
});

describe("another host in the profile", () => {
  it.each([
    ["nobody is asked", () => ({}), false],
    ["the user declines", () => ({ prompt: answering({}, false) }), false],
    ["the user agrees", () => ({ prompt: answering({}, true) }), true],
    ["it is a trusted host", (host) => ({ settings: { trustedHosts: `a.example, ${host}` } }), true],
  ])("when %s", async (_, optionsFor, isUsed) => {
    const other = await startRelay();
    const { settings, ...options } = optionsFor(new URL(other.url).host);
    const { add, ask, bank } = await openBank({ bank: { profileUrl: other.url }, ...options });
    other.rewrite = async (body) => (await fetch(bank.url, { method: "POST", body })).text();
    const { warnings } = await add(settings);
    expect((await ask(["balance", "1001"])).failures).toEqual([]);
    expect(other.seen.length > 0).toBe(isUsed);
    expect(warnings.join().includes("--trusted-hosts")).toBe(!isUsed);
    expect(options.prompt?.asked.length ?? 1).toBe(1);
  });
});

describe("quirks", () => {
  it("repeats a query for a bank that first sets a cookie", async () => {
    const { ask } = await openUser({ bank: { cookieFirst: true } });
    expect((await ask(["balance", "1001"])).failures).toEqual([]);
  });

  it("writes the request as the settings say", async () => {
    const settings = {
      ...{ ofxVersion: "102", endTags: true, lineEnds: "lf", fileUid: false, milliseconds: false, endDate: true },
      ...{ appId: "Money", appVersion: "1700", userAgent: "Agent/1", accept: "none", historyDays: 10 },
      ...{ bankProfile: "skip", securityHeader: "TYPE1" },
    };
    const { ask, bank } = await openUser({ settings });
    await ask(["transactions", "1001"]);
    const { text, headers } = bank.requests.at(-1);
    expect(text).toContain("VERSION:102\nSECURITY:TYPE1\n");
    expect(text).toContain("NEWFILEUID:NONE\n");
    expect(text).toContain("<DTCLIENT>20250314180000</DTCLIENT>\n");
    expect(text).toContain("<APPID>Money</APPID>\n<APPVER>1700</APPVER>");
    expect(text).toContain("<DTSTART>20250304</DTSTART>\n<DTEND>20250315</DTEND>");
    expect([headers["user-agent"], headers.accept]).toEqual(["Agent/1", undefined]);
    expect(textsOf(bank).join()).not.toContain("PROFRQ");
  });
});
