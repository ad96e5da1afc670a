import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { get } from "node:https";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { describe, expect, it } from "vitest";
import { itWith } from "../support/outside.ts";
import { bankWithRawClient, codes, tag, tags, wrapped } from "../support/raw-ofx.ts";
import { scratch } from "../support/scratch.ts";

const DTDS = "/usr/share/libofx7/libofx/dtd";
const ANONYMOUS = "anonymous".padEnd(32, "0");
const PROFILE = { PROF: wrapped("PROF", "p", tag("PROFRQ", tag("CLIENTROUTING", "NONE"))) };
const ACCOUNTS = { SIGNUP: wrapped("ACCTINFO", "a", tag("ACCTINFORQ", tag("DTACCTUP", "19900101"))) };
const ALL_ROWS = tag("INCTRAN", tag("INCLUDE", "Y"));
const card = (extra = "") =>
  wrapped("CCSTMT", "c", tag("CCSTMTRQ", tag("CCACCTFROM", tag("ACCTID", "1003")), ALL_ROWS, extra));
const BROKERAGE = wrapped(
  "INVSTMT",
  "i",
  tag(
    "INVSTMTRQ",
    tag("INVACCTFROM", tags({ BROKERID: "sandbox.example", ACCTID: "1004" })),
    ALL_ROWS,
    tags({ INCOO: "Y", INCPOS: tag("INCLUDE", "Y"), INCBAL: "Y" }),
  ),
);
const values = (reply, name) => reply.findAll(name).map((element) => element.value);

describe("statements", () => {
  it.each([102, 220])("gives the true rows and balance in version %i, with those posted since", async (version) => {
    const { bank, ask, statement } = await bankWithRawClient();
    bank.post("1001", { amount: "-7.5", payee: "Café <Zoë> & Co", date: "2025-06-02" });
    const reply = await ask({ BANK: statement("1001") }, { version });
    const rows = reply.findAll("STMTTRN").map((row) => ["FITID", "TRNAMT", "NAME"].map((name) => row.text(name)));
    expect(rows).toEqual(bank.rows("1001").map((row) => [row.id, row.amount, row.payee]));
    expect(rows).toContainEqual([expect.any(String), "-7.50", "Café <Zoë> & Co"]);
    expect(reply.find("LEDGERBAL").text("BALAMT")).toBe(bank.balance("1001").booked);
  });

  it("includes DTSTART and leaves out a DTEND at midnight", async () => {
    const { ask, statement } = await bankWithRawClient();
    const days = async (DTEND) =>
      new Set(values(await ask({ BANK: statement("1001", { DTSTART: "20250301", DTEND }) }), "DTPOSTED"));
    expect(await days("20250303")).toEqual(new Set(["20250301120000", "20250302120000"]));
    expect(await days("20250303235959")).toContain("20250303120000");
  });

  it("keeps the past as the days go by", async () => {
    const { bank } = await bankWithRawClient();
    const before = bank.rows("1001").filter((row) => row.date >= "2025-01-01");
    bank.setToday("2025-09-30");
    expect(bank.rows("1001").filter((row) => row.date >= "2025-01-01" && row.date <= "2025-06-17")).toEqual(before);
  });

  it("lists holds when asked, and trades, positions, an open order and securities", async () => {
    const { bank, ask } = await bankWithRawClient();
    expect((await ask({ CREDITCARD: card() })).find("BANKTRANLISTP")).toBeUndefined();
    const reply = await ask({ CREDITCARD: card(tag("INCLUDEPENDING", "Y")), INVSTMT: BROKERAGE });
    expect(values(reply.find("BANKTRANLISTP"), "TRNAMT")).toEqual(bank.pending("1003").map((row) => row.amount));
    expect(values(reply.find("INVTRANLIST"), "FITID")).toHaveLength(bank.rows("1004").length);
    expect(values(reply, "MKTVAL")).toEqual(bank.positions().map((position) => position.marketValue));
    expect(values(reply, "TICKER")).toEqual(["ACME", "WIDE"]);
    for (const name of ["BUYSTOCK", "SELLSTOCK", "INCOME", "OOBUYSTOCK"]) expect(reply.find(name), name).toBeDefined();
  });

  it("shows each login its own accounts alone", async () => {
    const { bank, ask, statement } = await bankWithRawClient();
    const { login, password } = bank.addLogin("second");
    const BANK = statement("1001") + statement("2001");
    expect(codes(await ask({ BANK }, { login, password }))).toEqual([0, 2003, 0]);
    expect(codes(await ask({ BANK }, { login: ANONYMOUS }))).toEqual([0, 15500, 15500]);
  });
});

describe("signing on", () => {
  it("counts wrong passwords, and locks the login until it has a new one", async () => {
    const { bank, ask } = await bankWithRawClient({ lockAfter: 2 });
    for (const _ of [1, 2]) expect(codes(await ask(ACCOUNTS, { password: "wrong" }))).toEqual([15500]);
    expect(codes(await ask(ACCOUNTS))).toEqual([15502]);
    bank.changePassword("fresh");
    expect(codes(await ask(ACCOUNTS, { password: bank.password }))).toEqual([0, 0]);
    expect(bank.failedSignOns()).toBe(3);
  });

  it.each([
    [{ requiresClientUid: true }, 15510, tag("CLIENTUID", "device")],
    [{ extraCredentials: [{ label: "Branch", value: "77" }] }, 15500, tag("USERCRED1", "77")],
    [{ authToken: "123456" }, 15512, tag("AUTHTOKEN", "123456")],
  ])("with %j answers %i until it is given", async (settings, code, extra) => {
    const { ask } = await bankWithRawClient(settings);
    expect(codes(await ask(ACCOUNTS))).toEqual([code]);
    expect(codes(await ask(ACCOUNTS, { extra }))).toEqual([0, 0]);
  });

  it("asks its challenges, and then takes the access key", async () => {
    const { ask } = await bankWithRawClient({ challenges: [{ id: "MFA13", question: "First pet?", answer: "Rex" }] });
    const answer = (MFAPHRASEA) => ({ extra: tag("MFACHALLENGEANSWER", tags({ MFAPHRASEID: "MFA13", MFAPHRASEA })) });
    expect(codes(await ask(ACCOUNTS))).toEqual([3000]);
    const questions = await ask({ SIGNON: wrapped("MFACHALLENGE", "m", tag("MFACHALLENGERQ", tag("DTCLIENT", "1"))) });
    expect(questions.findText("MFAPHRASELABEL")).toBe("First pet?");
    expect(codes(await ask(ACCOUNTS, answer("Tom")))).toEqual([3001]);
    const key = (await ask(ACCOUNTS, answer("Rex"))).findText("ACCESSKEY");
    expect(codes(await ask(ACCOUNTS, { extra: tag("ACCESSKEY", key) }))).toEqual([0, 0]);
  });

  it("refuses another institution, and on request the profile and the account list", async () => {
    const { bank, ask } = await bankWithRawClient();
    expect(codes(await ask(PROFILE, { fid: "9" }))).toEqual([13504]);
    expect(codes(await ask(PROFILE, { login: ANONYMOUS }))).toEqual([0, 0]);
    bank.configure({ profile: "customers" });
    expect(codes(await ask(PROFILE, { login: ANONYMOUS }))).toEqual([0, 15500]);
    bank.configure({ profile: "nobody", listsAccounts: false });
    expect(codes(await ask({ ...ACCOUNTS, ...PROFILE }))).toEqual([0, 2000, 2000]);
  });

  it("can want its cookie first", async () => {
    const { post, ask } = await bankWithRawClient({ cookieFirst: true });
    const first = await post(ACCOUNTS);
    expect(await first.text()).toBe("");
    expect(codes(await ask(ACCOUNTS, { headers: { cookie: first.headers.get("set-cookie") } }))).toEqual([0, 0]);
  });
});

it("answers what is not OFX with 400, and names a port that is taken", async () => {
  const { bank } = await bankWithRawClient();
  expect((await fetch(bank.url, { method: "POST", body: "hello" })).status).toBe(400);
  await expect(startSandboxBank({ port: Number(new URL(bank.url).port) })).rejects.toMatchObject({
    code: "port-unavailable",
  });
});

itWith("openssl")("speaks HTTPS with the certificate that it is given", async () => {
  const folder = scratch();
  const words =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -subj /CN=bank";
  execFileSync("openssl", [...words.split(" "), "-addext", "subjectAltName=IP:127.0.0.1"], {
    cwd: folder,
    stdio: "pipe",
  });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(folder, name), "utf8"));
  const { bank } = await bankWithRawClient({ tls: { key, cert } });
  const [response] = await once(get(new URL("/simplefin/info", bank.url), { ca: cert }), "response");
  expect(await json(response)).toEqual({ versions: ["1", "2"] });
});

itWith(
  "onsgmls",
  "xmllint",
  DTDS,
)("writes replies that the DTDs accept", async () => {
  const { bank, text, account, statement, transfer, sync } = await bankWithRawClient({ settlement: "manual" });
  const amount = tag("TRNAMT", "5");
  const recurrence = tag("RECURRINST", tags({ NINSTS: "3", FREQ: "WEEKLY" }));
  const outward = tag("INTERRQ", tag("XFERINFO", account("1001"), account("55", "TO", "011000015"), amount));
  const address = tags({ NAME: "Power", ADDR1: "1 Way", CITY: "Town", STATE: "IL", POSTALCODE: "1", PHONE: "5" });
  const bill = tag("PMTINFO", account("1001"), amount, tags({ PAYEE: address, PAYACCT: "9", DTDUE: "20250620" }));
  await text({
    BANK: transfer("t1") + transfer("t2") + transfer("t3", { TRNAMT: "0" }),
    INTERXFER: wrapped("INTER", "o1", outward) + wrapped("RECINTER", "o2", tag("RECINTERRQ", recurrence, outward)),
    BILLPAY: wrapped("PMT", "b1", tag("PMTRQ", bill)) + wrapped("RECPMT", "b2", tag("RECPMTRQ", recurrence, bill)),
  });
  const [first, second, inter, , paid, standing] = bank.payments().map(({ id }) => id);
  for (const id of [first, inter, paid]) bank.settle(id);
  await text({
    BANK: wrapped("INTRA", "c1", tag("INTRACANRQ", tag("SRVRTID", second))),
    BILLPAY: wrapped("RECPMT", "c2", tag("RECPMTCANCRQ", tag("RECSRVRTID", standing))),
  });
  const histories = (name) => sync(name, { TOKEN: "0" }) + sync(`REC${name}`, { TOKEN: "0" });
  const everything = {
    ...ACCOUNTS,
    BANK: statement("1001") + histories("INTRA"),
    CREDITCARD: card(),
    INVSTMT: BROKERAGE,
    INTERXFER: histories("INTER"),
    BILLPAY: histories("PMT") + wrapped("PMTINQ", "q", tag("PMTINQRQ", tag("SRVRTID", paid))),
    SECLIST: wrapped("SECLIST", "s", tag("SECLISTRQ", tag("SECRQ", tag("TICKER", "ACME")))),
    ...PROFILE,
  };
  const validators = [
    [160, "onsgmls", "-s", `${DTDS}/opensp.dcl`, `${DTDS}/ofx160.dtd`],
    [201, "xmllint", "--noout", "--nonet", "--dtdvalid", `${DTDS}/ofx201.dtd`],
  ];
  for (const [version, program, ...args] of validators) {
    const reply = await text(everything, { version });
    for (const name of ["INTRAMODRS", "INTRACANRS", "RECINTERRS", "RECPMTCANCRS", "PMTINQRS"]) {
      expect(reply).toContain(`<${name}>`);
    }
    execFileSync(program, [...args, "-"], { input: reply.slice(reply.indexOf("<OFX>")), stdio: "pipe" });
  }
});
