import { mkdirSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { openFormats } from "@banking-tool/client";
import { addStatement, BankingError, LoginError } from "@banking-tool/sdk";
import { providerChecks, startSandboxBank } from "@banking-tool/testing";
import { describe, expect, it } from "vitest";
import { enableBankingSettings, KEY } from "../support/enable-banking.ts";
import { fintsSettings } from "../support/fints-bank.ts";
import { root } from "../support/outside.ts";
import { put } from "../support/scratch.ts";

const { providers } = await openFormats({ home: join(root, "no such folder") });
const builtIn = (name) => providers.find((provider) => provider.name === name);

async function sandbox(describeLogin) {
  const bank = await startSandboxBank({
    historyDays: 20,
    paysRepeats: true,
    settlement: "manual",
    simplefinNumbers: true,
  });
  return {
    account: "1001",
    rows: bank.rows("1001"),
    balance: bank.balance("1001").booked,
    paymentsReceived: () => bank.payments().length,
    close: bank.close,
    ...describeLogin(bank),
  };
}

const STATEMENT = `:20:1
:25:DE89370400440532013000
:28C:1
:60F:C240301EUR100,00
:61:2403040304D0,10NTRFNONREF
:61:2403040304D0,10NTRFNONREF
:62F:C240304EUR99,80
-
`;

const OURS = {
  ofx: {
    payment: { amount: "12.34:USD", party: { accountNumber: "1002" } },
    startBank: () =>
      sandbox(({ url, org, fid, bankCode, login, password, changePassword }) => ({
        settings: { url, org, fid, bankCode, login },
        secrets: { password },
        refuseLogin: () => changePassword("another one"),
      })),
  },
  fints: {
    payment: { amount: "12.34", party: { name: "Anna", iban: "NL91ABNA0417164300" } },
    startBank: () =>
      sandbox((bank) => {
        bank.configure({ fints: { pollWait: 0 } });
        return {
          settings: fintsSettings(bank),
          secrets: { password: bank.password },
          refuseLogin: () => bank.changePassword("another one"),
        };
      }),
  },
  simplefin: {
    startBank: () =>
      sandbox((bank) => ({ secrets: { token: bank.simplefinToken() }, refuseLogin: bank.revokeSimplefin })),
  },
  "enable-banking": {
    storesSecrets: true,
    startBank: (folder) =>
      sandbox((bank) => ({
        settings: enableBankingSettings(bank, folder),
        consent: bank.enableBanking.approve,
        refuseLogin: () => bank.enableBanking.registerKey("another application", KEY),
      })),
  },
  file: {
    payment: { amount: "12.34", party: { name: "Anna", iban: "NL91ABNA0417164300" } },
    startBank(folder) {
      const [inbox, outbox] = [join(folder, "in"), join(folder, "out")];
      put(inbox, "march.sta", STATEMENT);
      mkdirSync(outbox);
      return {
        settings: { inbox, outbox },
        secrets: { password: "opens the statements" },
        accounts: [{ iban: "DE89370400440532013000", owner: "Club" }],
        rows: Array(2).fill({ date: "2024-03-04", amount: "-0.1" }),
        balance: "99.80",
        paymentsReceived: () => readdirSync(outbox).filter((name) => name.endsWith(".xml")).length,
      };
    },
  },
};

describe.concurrent.each(Object.keys(OURS))("the %s provider", (name) => {
  for (const check of providerChecks({ provider: builtIn(name), ...OURS[name] })) it(check.name, check.run);
});

const ROW = { date: "2024-03-04", amount: "-90071992547409.93" };

async function startToyBank() {
  let [password, payments] = ["correct horse", 0];
  const server = createServer((request, response) => {
    if (request.headers.password !== password) return response.writeHead(401).end();
    if (request.method === "POST") payments++;
    return response.end(JSON.stringify(ROW));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    settings: { url: `http://127.0.0.1:${server.address().port}` },
    secrets: { password },
    accounts: [{ accountNumber: "1", currency: "USD" }],
    rows: [ROW],
    refuseLogin() {
      password = "another one";
    },
    paymentsReceived: () => payments,
    close: () => server.close().closeAllConnections(),
  };
}

/** A sound provider in small steps. Each fault below replaces one of them. */
class Toy {
  jobs = [];
  constructor(user, host) {
    Object.assign(this, { host, url: user.settings.url });
  }
  updateJob() {
    return { available: true, limits: {} };
  }
  addJob(job) {
    this.jobs.push(job);
  }
  async execute(results) {
    for (const job of this.jobs) {
      const step = job.order ? job.mode : "query";
      results.settle(job, await this[step](job, results.context));
    }
  }
  async request(method, sent) {
    const headers = { password: await this.host.secrets.get("password") };
    const { status, body } = await this.host.http({ url: this.url, method, headers, body: sent });
    if (status === 401) throw this.refusal(headers.password);
    if (status >= 500) throw new BankingError("bank-down", `HTTP ${status}.`);
    return JSON.parse(Buffer.from(body));
  }
  refusal() {
    return new LoginError("refused", "Wrong password.");
  }
  row(row) {
    return row;
  }
  async query(job, context) {
    const row = { ...this.row(await this.request("GET")), status: "booked" };
    if (job.type === "transactions") addStatement(context, job.account).transactions.push(row);
    return { status: "done" };
  }
  async send(job) {
    await this.host.markSending(job);
    return this.post(job.order.payments[0].amount);
  }
  async post(amount) {
    await this.request("POST", `amount=${amount}`);
    return { status: "pending" };
  }
  poll() {
    return { status: "pending" };
  }
}

function toyChecks(fault = {}) {
  const provider = {
    name: "toy",
    description: "",
    userSettings: [{ name: "url", description: "" }],
    secrets: [{ name: "password", description: "" }],
    create: (user, host) => Object.assign(new Toy(user, host), fault),
  };
  return providerChecks({ provider, startBank: startToyBank, payment: OURS.file.payment });
}

const sound = Toy.prototype;
const base64 = (text) => Buffer.from(text).toString("base64");
const failure = new BankingError("failed", "It failed.");
let fetches = 0;

/** What is wrong, the check that must notice it, what it must say, and the fault. */
// biome-ignore format: a table
const FAULTS = [
  ["throws in fini", /life cycle/, /fini/, { fini: () => Promise.reject(failure) }],
  ["asks the bank in updateJob", /without the network/, /updateJob used the network/, {
    async updateJob() { await this.host.http({ url: this.url, method: "GET" }); return sound.updateJob(); } }],
  ["calls fetch in init", /without the network/, /init used the network/, { init() { return fetch(this.url); } }],
  ["reads a secret in init", /without the network/, /init used a secret/, { init() { return this.host.secrets.get("password"); } }],
  ["forgets a job", /an outcome/, /no outcome/, { addJob(job) { this.jobs = [job]; } }],
  ["gives a float", /exactly/, /decimal text/, { row: (row) => ({ ...row, amount: Number(row.amount) }) }],
  ["passes through a float", /exactly/, /409\.94/, { row: (row) => ({ ...row, amount: Number(row.amount).toFixed(2) }) }],
  ["moves a day", /exactly/, /2024-03-03/, { row: (row) => ({ ...row, date: "2024-03-03" }) }],
  ["dates rows by the run", /fetches again/, /Fetching again/, { row: (row) => ({ ...row, date: `2024-0${++fetches}-04` }) }],
  ["swallows errors", /bank is down/, /is done/, {
    query(...args) { return sound.query.apply(this, args).catch(() => ({ status: "done" })); } }],
  ["retries a refused password", /halts/, /no LoginError/, { refusal: () => failure }],
  ["quotes its Authorization header", /keeps secrets/, /in a log/, {
    refusal: (password) => new LoginError("refused", `Basic ${base64(`user:${password}`)}`) }],
  ["stores its password", /keeps secrets/, /data folder/, {
    async resetQueue() { await this.host.data.set("password", await this.host.secrets.get("password")); } }],
  ["never marks", /calls markSending/, /never called/, { send: sound.post }],
  ["marks too late", /calls markSending/, /before markSending/, {
    async send(job) { const outcome = await this.post(); await this.host.markSending(job); return outcome; } }],
  ["ignores a refusal to mark", /sends nothing/, /although/, {
    async send(job) { await this.host.markSending(job).catch(() => {}); return this.post(); } }],
  ["pays when polled", /asked after/, /3 times/, { poll: sound.post }],
  ["pays an unknown job again", /after a crash/, /2 times/, {
    poll(job) { return job.status === "unknown" ? this.post() : sound.poll(); } }],
  ["repeats a request", /reply is lost/, /2 times/, { post() { return sound.post.call(this).catch(() => sound.post.call(this)); } }],
  ["takes silence for a no", /reply is lost/, /calls a payment failed/, {
    post() { return sound.post.call(this).catch((error) => ({ status: "not-sent", error })); } }],
  ["takes a server's error for a no", /HTTP 50/, /calls a payment failed/, {
    post() { return sound.post.call(this).catch((error) => { if (error.code !== "bank-down") throw error; return { status: "not-sent", error }; }); } }],
  ["sends another amount", /amount that was ordered/, /No request holds the amount 12.34/, {
    post(amount) { return sound.post.call(this, amount.replace(".", "")); } }],
];

describe("the checks", () => {
  it("pass a sound provider", async () => {
    const checks = toyChecks();
    for (const check of checks) await check.run();
    expect(checks.filter(({ name }) => !FAULTS.some(([, noticedBy]) => noticedBy.test(name)))).toEqual([]);
  });

  it.each(FAULTS)("fail one that %s", async (_, noticedBy, message, fault) => {
    const check = toyChecks(fault).find(({ name }) => noticedBy.test(name));
    await expect(check.run()).rejects.toThrow(message);
  });

  it("do not let payments go unchecked", async () => {
    const checks = providerChecks({ provider: builtIn("ofx"), startBank: OURS.ofx.startBank });
    await expect(checks.find(({ name }) => name.includes("can do")).run()).rejects.toThrow("need a `payment`");
  });
});
