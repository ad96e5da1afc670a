import { expect, it, vi } from "vitest";
import { bankWithRawClient, codes } from "../support/raw-ofx.ts";

it.each([
  { kind: "http-status", status: 503 },
  { kind: "html" },
  { kind: "drop" },
  { kind: "drop", partWay: true },
  { kind: "garbled" },
  { kind: "cut-off" },
])("%j spoils a reply before or after the bank has paid", async (fault) => {
  const { bank, ask, transfer } = await bankWithRawClient();
  for (const when of ["before", "after"]) {
    bank.fault({ ...fault, when, times: 1 });
    await expect(ask({ BANK: transfer(when) })).rejects.toThrow();
  }
  await ask({ BANK: transfer("sound") });
  expect(bank.payments().map(({ trnuid }) => trnuid)).toEqual(["after", "sound"]);
});

it("strikes only the requests that are meant, until it is cleared", async () => {
  const { bank, post, statement, transfer } = await bankWithRawClient();
  const { login, password } = bank.addLogin("second");
  const fault = bank.fault({ kind: "http-status", status: 500, only: "payment", login: bank.login });
  const status = async (BANK, options) => (await post({ BANK }, options)).status;
  expect(await status(statement("1001"))).toBe(200);
  expect(await status(transfer("a"), { login, password })).toBe(200);
  expect([await status(transfer("b")), await status(transfer("c"))]).toEqual([500, 500]);
  fault.clear();
  expect(await status(transfer("d"))).toBe(200);
  expect(bank.requests.slice(0, 2)).toMatchObject([
    { kinds: ["statement"], login: bank.login, text: expect.stringContaining("<STMTRQ>") },
    { kinds: ["payment"], login: "second" },
  ]);
});

it("gives any status to the sign-on, to every request or to one account's", async () => {
  const { bank, ask, statement } = await bankWithRawClient();
  const struck = async (fault) => {
    bank.fault({ kind: "ofx-status", times: 1, ...fault });
    return codes(await ask({ BANK: statement("1001") + statement("1002") }));
  };
  expect(await struck({ code: 15501 })).toEqual([15501]);
  expect(await struck({ code: 2000, at: "request" })).toEqual([0, 2000, 2000]);
  expect(await struck({ code: 2004, account: "1002" })).toEqual([0, 0, 2004]);
});

it("delivers a slow or trickling reply whole", async () => {
  const { bank, text, statement } = await bankWithRawClient();
  const fetchText = () => text({ BANK: statement("1002") });
  const sound = await fetchText();
  bank.fault({ kind: "slow", ms: 20, times: 1 });
  bank.fault({ kind: "trickle", ms: 1, times: 1 });
  expect([await fetchText(), await fetchText()]).toEqual([sound, sound]);
});

it("can reply without end, or not at all, and still close", async () => {
  const { bank, post } = await bankWithRawClient();
  bank.fault({ kind: "endless", times: 1 });
  let size = 0;
  for await (const chunk of (await post({})).body) {
    size += chunk.length;
    if (size > 2_000_000) break;
  }
  expect(size).toBeGreaterThan(2_000_000);

  bank.fault({ kind: "silent" });
  const unanswered = expect(post({})).rejects.toThrow();
  await vi.waitFor(() => expect(bank.requests).toHaveLength(2), 30_000);
  await bank.close();
  await unanswered;
});

it("acts on a held request after its client has gone", async () => {
  const { bank, post, transfer } = await bankWithRawClient();
  const hold = bank.hold({ only: "payment" });
  const client = new AbortController();
  const reply = post({ BANK: transfer("late") }, { signal: client.signal });
  await hold.reached;
  client.abort();
  await expect(reply).rejects.toThrow();
  expect(bank.payments()).toEqual([]);
  await hold.release();
  expect(bank.payments()).toMatchObject([{ trnuid: "late" }]);
});

it("holds a reply after acting, and counts conversations that overlap", async () => {
  const { bank, ask, transfer } = await bankWithRawClient();
  await ask({});
  const hold = bank.hold({ when: "after" });
  const reply = ask({ BANK: transfer("a") });
  await hold.reached;
  expect([bank.payments().length, bank.peakConversations()]).toEqual([1, 1]);
  await ask({});
  expect(bank.peakConversations()).toBe(2);
  await hold.release();
  expect(codes(await reply)).toEqual([0, 0]);
});
