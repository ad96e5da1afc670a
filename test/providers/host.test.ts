import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createServer } from "node:https";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CONNECTION_SETTINGS, LoginError, NeedsPersonError, PassingError, retryAfter } from "@banking-tool/sdk";
import { describe, expect, it, onTestFinished } from "vitest";
import { scratch } from "../support/scratch.ts";
import { scriptedBank } from "../support/scripted-bank.ts";

const DAY = 86_400_000;
const never = () => new Promise(() => {});
const promptWith = (challenge) => ({ ask: never, confirm: never, challenge });
const TAN = { kind: "text", message: "Type the TAN.", secret: true };
const PAYMENT = { type: "transfer", account: "1", amount: "5", party: { name: "Ida", iban: "NL91ABNA0417164300" } };

describe("a challenge", () => {
  it("leaves a query needing a person when nobody is there, until a run with somebody", async () => {
    const script = { answer: async (_, host) => void (await host.challenge(TAN)) };
    const { banking, home, codes } = await scriptedBank(script);
    const { jobs, failures } = await banking.sync();
    expect(jobs).toMatchObject([{ status: "needs-person", queue: "enqueued" }]);
    expect(failures).toMatchObject([{ code: "nobody-there" }]);
    expect(await banking.status()).toMatchObject([{ code: "needs-person", remedy: { action: "run-attended" } }]);
    const attended = await scriptedBank(script, { home, prompt: { ask: async () => "123456", confirm: never } });
    expect((await attended.banking.queue.execute()).jobs).toMatchObject([{ status: "done" }]);
    expect(await codes()).toEqual([]);
  });

  it("reaches a program in each kind, and a secret answer reaches no message", async () => {
    const challenges = [
      { kind: "choice", message: "Which?", choices: [{ value: "secret-987", label: "App" }] },
      { kind: "image", message: "Scan.", image: { bytes: new Uint8Array([1]), mimeType: "image/png" } },
      { kind: "redirect", message: "Go.", url: "https://bank.example/consent" },
      TAN,
    ];
    const posed = [];
    const prompt = promptWith(async (challenge) => posed.push(challenge) && "secret-987");
    const answer = async (_, host) => {
      for (const challenge of challenges) await host.challenge(challenge);
      throw new Error("secret-987 is wrong");
    };
    const { failures } = await (await scriptedBank({ answer }, { prompt })).banking.sync();
    expect(posed).toMatchObject(challenges.map((each) => ({ ...each, user: "bank", expiresAt: expect.any(Date) })));
    expect(failures[0].message).toContain("[secret] is wrong");
  });

  it("expires and is taken down, with the lease and the provider kept alive meanwhile", async () => {
    let shown: AbortSignal | undefined;
    const prompt = promptWith((_, signal) => {
      shown = signal;
      return never();
    });
    const answer = (_, host) => host.challenge({ ...TAN, expiresAt: new Date(Date.now() + 2500) });
    const { banking } = await scriptedBank({ answer }, { prompt, timing: { leaseMs: 1200, pluginTimeoutMs: 800 } });
    const run = banking.sync();
    await expect.poll(() => shown).toBeDefined();
    await sleep(1500);
    expect(await banking.queue.list()).toMatchObject([{ status: "running" }]);
    expect((await run).jobs).toMatchObject([{ status: "needs-person", error: { code: "challenge-expired" } }]);
    expect(shown?.aborted).toBe(true);
  });

  it.each([
    ["nobody is there", undefined, false, "needs-person"],
    ["it is cancelled", promptWith(() => Promise.reject(new Error("no"))), false, "failed"],
    ["it may have left", undefined, true, "unknown"],
  ])("never lets a payment go twice when %s", async (_, prompt, marks, status) => {
    const answer = async (job, host) => {
      if (marks) await host.markSending(job);
      await host.challenge(TAN);
    };
    const { banking } = await scriptedBank({ answer }, { prompt });
    await banking.queue.enqueue(PAYMENT);
    expect((await banking.queue.execute()).jobs).toMatchObject([{ status }]);
  });
});

describe("an approval elsewhere", () => {
  const polling = (rounds, life) => (_, host) =>
    host.awaitApproval({ message: "Agree in the app.", expiresAt: new Date(Date.now() + life) }, async (signal) => {
      for (let round = 0; round < rounds; round++) await host.sleep(10, signal);
    });

  it("needs no prompt, and is announced among the typed progress events", async () => {
    const events = [];
    const { banking } = await scriptedBank({ answer: polling(2, DAY) }, { progress: (_, event) => events.push(event) });
    expect((await banking.sync()).failures).toEqual([]);
    expect(events).toMatchObject([
      { type: "login", user: "bank" },
      { type: "jobs", done: 0, total: 1 },
      { type: "approval", user: "bank", message: "bank: Agree in the app." },
      { type: "jobs", jobId: "1", done: 1, total: 1 },
    ]);
  });

  it.each([
    ["challenge-expired", 50, undefined],
    ["challenge-cancelled", DAY, promptWith(() => Promise.reject(new Error("no")))],
  ])("ends with %s", async (code, life, prompt) => {
    const { banking } = await scriptedBank({ answer: polling(Infinity, life) }, { prompt });
    expect((await banking.sync()).jobs).toMatchObject([{ status: "needs-person", error: { code } }]);
  });
});

describe("a consent", () => {
  async function consenting() {
    const bank = { time: Date.now(), ends: 0, revoked: 0, revoke: async () => void bank.revoked++ };
    const script = {
      answer() {
        if (bank.ends > bank.time) return;
        throw new NeedsPersonError("no-consent", "It has ended.", { remedy: { action: "authorize", user: "bank" } });
      },
      methods: () => ({
        startAuthorization: async () => ({ url: "https://bank.example/consent" }),
        async finishAuthorization(url) {
          if (url !== "https://me.example/?code=1") throw new LoginError("bad-code", "No.");
          bank.ends = bank.time + 90 * DAY;
          return { accounts: [], consentExpiresAt: new Date(bank.ends) };
        },
        revoke: () => bank.revoke(),
      }),
    };
    const prompt = promptWith(async () => "https://me.example/?code=1\n");
    return { bank, ...(await scriptedBank(script, { prompt, now: () => new Date(bank.time) })) };
  }

  it("is announced two weeks before it ends, and its renewal alone clears the status", async () => {
    const { bank, banking, codes } = await consenting();
    await banking.users.authorize("bank");
    bank.time += 75 * DAY;
    expect(await codes()).toEqual([]);
    bank.time += 2 * DAY;
    expect(await banking.status()).toMatchObject([{ code: "consent-expiring", remedy: { action: "authorize" } }]);
    await banking.attention.dismiss((await banking.status())[0].id);
    bank.time += 14 * DAY;
    await banking.schedules.add({ name: "daily", every: "1d" });
    await banking.schedules.run();
    await expect(banking.users.finishAuthorization("bank", "other")).rejects.toMatchObject({ code: "bad-code" });
    expect(await codes()).toEqual(["login-halted", "consent-expired", "needs-person"]);
    await banking.users.authorize("bank");
    expect(await codes()).toEqual([]);
    expect((await banking.schedules.run()).jobs).toMatchObject([{ status: "done" }]);
  });

  it("is closed when its user is removed, or a warning says that it was not", async () => {
    const { bank, banking } = await consenting();
    expect([await banking.users.remove("bank"), bank.revoked]).toEqual([{ warnings: [] }, 1]);
    await banking.users.add({ name: "bank", provider: "scripted" });
    bank.revoke = () => Promise.reject(new PassingError("down", "The bank is down."));
    expect((await banking.users.remove("bank")).warnings).toEqual([expect.stringContaining("may still be open")]);
    expect(await banking.users.list()).toEqual([]);
  });
});

it("leaves a bank alone for as long as it asks", async () => {
  let [time, calls] = [Date.now(), 0];
  const answer = (_, host) => {
    if (++calls > 1) return;
    const retryAt = retryAfter({ headers: { "retry-after": "3600" } }, host.now());
    throw new PassingError("too-many", "Too many requests.", { retryAt });
  };
  const { banking, codes } = await scriptedBank({ answer }, { now: () => new Date(time) });
  await banking.sync();
  time += 3_500_000;
  expect([(await banking.sync()).failures[0].code, calls, await codes()]).toEqual(["retry-later", 1, ["fetch-failed"]]);
  time += 200_000;
  expect([(await banking.sync()).failures, calls, await codes()]).toEqual([[], 2, []]);
});

it("stores the settings that a provider finds out, and calls its changePassword", async () => {
  const changed = [];
  const { banking } = await scriptedBank({
    definition: {
      userSettings: [{ name: "tanMethod", description: "Method" }],
      secrets: [{ name: "password", description: "Password" }],
    },
    methods: () => ({
      discoverAccounts: async () => ({ accounts: [], settings: { tanMethod: "921" } }),
      changePassword: async (password) => void changed.push(password),
    }),
  });
  await banking.users.changePassword("bank", "a new one");
  expect([(await banking.users.get("bank")).settings, changed]).toEqual([{ tanMethod: "921" }, ["a new one"]]);
});

it("speaks every HTTP method, with the user's client certificate", async () => {
  const folder = scratch();
  const [key, cert] = [join(folder, "key.pem"), join(folder, "cert.pem")];
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=us";
  const names = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", cert];
  execFileSync("openssl", [...request.split(" "), ...names], { stdio: "ignore" });
  const seen = [];
  const tls = { key: readFileSync(key), cert: readFileSync(cert), ca: readFileSync(cert), requestCert: true };
  const server = createServer(tls, (incoming, reply) => {
    seen.push(`${incoming.method} ${incoming.socket.getPeerCertificate().subject.CN}`);
    reply.end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  const methods = ["HEAD", "PUT", "PATCH", "DELETE"];
  const answer = async (_, host) => {
    for (const method of methods) await host.http({ method, url: `https://127.0.0.1:${server.address().port}/` });
  };
  const { banking } = await scriptedBank({ answer, definition: { userSettings: CONNECTION_SETTINGS } });
  await banking.users.edit("bank", { settings: { caFile: cert, clientCert: cert } });
  expect((await banking.sync()).failures).toMatchObject([{ code: "bad-client-certificate" }]);
  await banking.users.edit("bank", { settings: { clientKey: key } });
  expect((await banking.sync()).failures).toEqual([]);
  expect(seen).toEqual(methods.map((method) => `${method} us`));
});

it("keeps a payment for a person when the bank's reply asks for a TAN, and does not try it again unattended", async () => {
  let tries = 0;
  const answer = async (job, host) => {
    tries++;
    await host.markSending(job, { dialog: tries });
    if (!host.canAsk("text"))
      return { status: "not-sent", error: new NeedsPersonError("tan-needed", "It needs a TAN.") };
  };
  const { banking, home, codes } = await scriptedBank({ answer });
  await banking.queue.enqueue(PAYMENT);
  expect((await banking.queue.execute()).jobs).toMatchObject([{ status: "needs-person", sentAt: undefined }]);
  const { failures } = await banking.queue.execute();
  expect([failures[0].code, tries, await codes()]).toEqual(["tan-needed", 1, ["needs-person"]]);
  const attended = await scriptedBank({ answer }, { home, prompt: promptWith(never) });
  expect([(await attended.banking.queue.execute()).jobs[0].status, tries, await codes()]).toEqual(["done", 2, []]);
});
