import { existsSync, readFileSync } from "node:fs";
import { parseSegments, readMessage } from "@banking-tool/fints-wire";
import { latestBalance, sumAmounts } from "@banking-tool/sdk";
import { describe, expect, it } from "vitest";
import { readBankParameters } from "../../plugins/fints/src/parameters/bank.ts";
import { tanMethodsOf } from "../../plugins/fints/src/parameters/tan-methods.ts";
import { ANNA, PRODUCT_ID, person } from "../support/fints-bank.ts";
import { startReplay } from "../support/fints-replay.ts";
import { shared } from "../support/outside.ts";
import { openFor } from "../support/sandbox.ts";
import { createTool } from "../support/tool.ts";

const INDEX = shared("fints", "expected.json");
const RECORDINGS = existsSync(INDEX) ? Object.entries(JSON.parse(readFileSync(INDEX, "utf8"))) : [];
const ERRORS = { "wrong-pin": "login-refused", locked: "login-locked", "client-fault": "bad-request" };
const having = (test) => RECORDINGS.filter(([, { result }]) => test(result));

/** Anonymising spoilt the IBANs, and no payment is made from one that is not valid. */
const withValidIban = (reply) =>
  reply.replace(/DExxABCDEFGH1234567890|DE00112233440000000000/g, "DE89370400440532013000");
/** The waits are the bank's own, and would only slow the tests down. */
const withoutWaits = (reply) => reply.replace(/:(150|999):\d:\d:J:J/g, ":$1:0:0:J:J").replace(/\+{5}2'/, "+++++0'");
/** These recordings begin with a synchronisation that has no parameters, so their errors are moved there. */
const GENERIC = /^generic-/;

async function replay(name, { login, result, exchanges }, change = (reply) => reply) {
  const bank = await startReplay(name, exchanges.length, (reply) => change(withoutWaits(reply)));
  const recorded = bank.exchanges.map(({ request }) => request).join("");
  if (GENERIC.test(name)) bank.exchanges[0].request = "HKIDN:2:2'HKVVB:3:3'HKSYN:4:3'";
  const tans = result.tanSteps.map(({ tan }) => tan).filter(Boolean);
  const { prompt, shown } = person(({ kind, choices }) => (kind === "choice" ? choices.at(-1).value : tans[0]));
  const banking = await openFor(createTool(), {
    prompt,
    now: () => new Date("2020-04-09T12:00:00Z"),
    timing: { retryDelaysMs: [] },
  });
  const settings = {
    url: bank.url,
    bankCode: login.bankCode,
    login: login.userId,
    productId: PRODUCT_ID,
    tanMethod: result.allowedTanMethods?.[0],
    tanMedium: /HKIDN\+{9}([^']+)/.exec(recorded)?.[1].replace("?:", ":"),
    statementFormat: recorded.includes("HKKAZ") ? "mt940" : "auto",
  };
  const add = () => banking.users.add({ name: "bank", provider: "fints", settings, secrets: { password: login.pin } });
  const run = async (account, type, range) => {
    await banking.queue.request({ accounts: { id: account.id }, types: [type], ...range });
    const { jobs, context } = await banking.queue.execute();
    expect(jobs).toMatchObject([{ status: "done" }]);
    expect(bank.unused()).toEqual([]);
    for (const tan of tans) expect(bank.requests.join("")).toContain(`+${login.pin}:${tan}'`);
    return context;
  };
  return { bank, banking, shown, add, run };
}

describe.skipIf(RECORDINGS.length === 0)("dialogues recorded at real banks", () => {
  it("are each tested below", () => {
    const kinds = ["error", "accounts", "tanMedia", "tanMethodsInBpdInclude"];
    expect(having((result) => kinds.some((kind) => result[kind]))).toHaveLength(30);
  });

  it.each(having(({ error }) => error))("%s is reported by its own code", async (name, recording) => {
    const { error } = recording.result;
    const { add, bank } = await replay(name, recording);
    await expect(add()).rejects.toMatchObject({
      code: ERRORS[error.kind],
      kind: error.kind === "client-fault" ? "failure" : "halt",
      message: expect.stringContaining(`(${error.code}: `),
    });
    expect(bank.requests.at(-1)).toContain("HKIDN");
    if (error.kind !== "locked") expect(bank.requests).toHaveLength(1);
  });

  it.each(having(({ accounts }) => accounts))("%s gives its accounts", async (name, recording) => {
    const { accounts, sepaAccounts = [], systemId, allowedTanMethods } = recording.result;
    const { add, bank } = await replay(name, recording);
    const added = await add();
    const spell = (number, iban, currency, product) => [number, iban?.toUpperCase(), currency, product].join(" ");
    expect(added.accounts.map((one) => spell(one.accountNumber, one.iban, one.currency, one.name))).toEqual([
      ...new Set(accounts.map((one) => spell(one.number, one.iban, one.currency, one.product))),
    ]);
    for (const { iban, bic } of sepaAccounts) {
      const known = added.accounts.find((one) => one.iban === iban?.toUpperCase());
      if (iban && known) expect(known.bic).toBe(bic);
    }
    const login = bank.requests.findLast((request) => request.includes("HKIDN"));
    expect(login).toContain(`+${systemId}+1'`);
    // One bank names a method that it does not describe in a current form, and takes the PIN alone.
    expect(login).toContain(
      name.startsWith("ing-") ? "HNSHK:2:4+PIN:1+999+" : `HNSHK:2:4+PIN:2+${allowedTanMethods[0]}+`,
    );
    if (/-(login|accounts)/.test(name)) expect(bank.unused()).toEqual([]);
  });

  it.each(having(({ balance }) => balance))("%s gives its balances", async (name, recording) => {
    const { booked, available, creditLine, currency, date } = recording.result.balance;
    const { add, run } = await replay(name, recording);
    const { accounts } = await run((await add()).accounts[0], "balance");
    expect(accounts[0].balances).toMatchObject([
      { type: "booked", amount: booked, currency, date },
      { type: "available", amount: available },
      { type: "limit", amount: creditLine },
    ]);
  });

  it.each(having(({ rows, camtDocuments }) => rows && !camtDocuments))("%s gives its rows", async (name, recording) => {
    const { rows, pages = 1 } = recording.result;
    const { add, run, bank } = await replay(name, recording);
    const context = await run((await add()).accounts[0], "transactions");
    const [{ transactions, balances }] = context.accounts;
    expect(transactions.map(({ date, valueDate, amount }) => ({ bookingDate: date, valueDate, amount }))).toEqual(
      rows.list ?? [],
    );
    expect(sumAmounts(transactions.map(({ amount }) => amount))).toBe(rows.sum);
    expect(bank.requests.filter((request) => request.includes("'HKKAZ:"))).toHaveLength(pages || 1);
    if (name.startsWith("dkb-")) {
      expect(transactions[1].purpose).toBe("Irgendein Käse");
      expect(latestBalance(balances, "booked").amount).toBe("1345.01");
      expect(context.warnings.join()).toMatch(/1346\.01/);
    }
    if (name === "consors-statement") expect(context.warnings.join()).toContain("3997");
  });

  it.each(having(({ camtDocuments }) => camtDocuments))("%s gives all its pages", async (name, recording) => {
    // The documents were emptied, so each is given a row.
    let day = 0;
    const filled = (reply) =>
      reply.replace(/@\d+@(<\?xml.*?)<\/Document>/, (_, head) => {
        const entry = `<Ntry><Amt Ccy="EUR">1</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts>BOOK</Sts><BookgDt><Dt>2020-03-0${++day}</Dt></BookgDt></Ntry>`;
        const xml = `${head}<BkToCstmrAcctRpt><Rpt><Acct><Ccy>EUR</Ccy></Acct>${entry}</Rpt></BkToCstmrAcctRpt></Document>`;
        return `@${xml.length}@${xml}`;
      });
    for (const [change, count] of [
      [undefined, 0],
      [filled, recording.result.camtDocuments],
    ]) {
      const { add, run } = await replay(name, recording, change);
      const { accounts } = await run((await add()).accounts[0], "transactions", { from: "2020-02-05" });
      expect(accounts[0].transactions).toHaveLength(count);
    }
  });

  it.each(having(({ payment }) => payment))("%s ends as its payment did", async (name, recording) => {
    const { outcome, askUser, sendsHKVPA, amount } = recording.result.payment;
    const { add, banking, bank, shown } = await replay(name, recording, withValidIban);
    const [account] = (await add()).accounts;
    const { id } = await banking.queue.enqueue({ type: "transfer", account, amount: amount ?? "1.00", party: ANNA });
    const { jobs } = await banking.queue.execute({ jobs: [id] });
    expect(jobs).toMatchObject([{ status: { executed: "done", accepted: "pending" }[outcome] }]);
    expect(bank.unused()).toEqual([]);
    expect(shown.some(({ message }) => /does not match.*haftet die Bank nicht/s.test(message))).toBe(askUser === true);
    const orders = bank.requests.flatMap((request) => /'HKCCS:\d:1(.*)'HKTAN/s.exec(request)?.[1] ?? []);
    expect(orders).toEqual(sendsHKVPA ? [orders[0], orders[0]] : [orders[0]]);
    expect(orders[0]).toContain("1999-01-01");
    expect(bank.requests.some((request) => request.includes("'HKVPA:"))).toBe(sendsHKVPA === true);
  });

  it.each(having(({ tanMedia }) => tanMedia))("%s offers its TAN media", async (name, recording) => {
    const { add, shown, bank } = await replay(name, recording);
    // The recording ends before the login.
    await expect(add()).rejects.toThrow("HTTP 400");
    expect(shown[0].choices.map(({ value }) => value)).toEqual(recording.result.tanMedia);
    expect(bank.unused()).toEqual([]);
    expect(bank.requests.at(-1)).toContain("+4+HKIDN+++++++++SomePhone1'");
  });

  it.each(having((result) => result.tanMethodsInBpdInclude))("%s describes its TAN methods", (name) => {
    const bytes = readFileSync(shared("fints", name, "01-reply.txt"));
    const segments = bytes.includes("HNHBK") ? readMessage(bytes).segments : parseSegments(bytes);
    const methods = tanMethodsOf(readBankParameters(segments));
    expect(methods.find(({ code }) => code === "910")).toMatchObject({
      version: 6,
      name: "chipTAN manuell",
      isApproval: false,
    });
    expect(methods.find(({ code }) => code === "922")).toMatchObject({
      version: 7,
      isApproval: true,
      medium: "required",
      polling: { mostPolls: 180, firstWait: 1, laterWait: 1, isAutomatic: true },
    });
  });
});
