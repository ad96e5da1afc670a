import { createServer } from "node:http";
import { openBanking } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { onTestFinished } from "vitest";
import { withEmptyStore } from "./empty-store.ts";

export const TODAY = "2025-03-14";

/**
 * A server on loopback in front of another. `rewrite(text, forward)` gives the reply: a text, or
 * `{ status, headers, body }`. `seen` holds every request.
 */
export async function startRelay(target, rewrite = (text, forward) => forward(text)) {
  const relay = { url: "", seen: [], rewrite };
  const forward = async (body) => (await fetch(target, { method: "POST", body })).text();
  const server = createServer(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString();
    relay.seen.push(text);
    const reply = await relay.rewrite(text, forward);
    const { status = 200, headers = {}, body = "" } = typeof reply === "string" ? { body: reply } : reply;
    response.writeHead(status, headers).end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  relay.url = `http://127.0.0.1:${server.address().port}/ofx`;
  return relay;
}

/** The sandbox bank and the library, on a clock that `wait` moves. With `rewrite`, a relay stands between them. */
export async function openBank({ bank: bankOptions, rewrite, ...options } = {}) {
  const bank = await startSandboxBank({ today: TODAY, historyDays: 40, ...bankOptions });
  onTestFinished(() => bank.close());
  const relay = rewrite && (await startRelay(bank.url, rewrite));
  let time = Date.parse(`${TODAY}T18:00:00Z`);
  const home = withEmptyStore();
  const open = async (more) => {
    const timing = { retryDelaysMs: [1] };
    const banking = await openBanking({ home, passphrase: "test", now: () => new Date(time), timing, ...more });
    onTestFinished(() => banking.close());
    return banking;
  };
  const banking = await open(options);
  const account = async (accountNumber) => (await banking.accounts.find({ accountNumber }))[0];
  const { org, fid, bankCode, login } = bank;

  return {
    bank,
    relay,
    banking,
    open,
    account,
    wait(seconds) {
      time += seconds * 1000;
    },
    add: (settings = {}, secrets = {}) =>
      banking.users.add({
        name: "home",
        provider: "ofx",
        settings: { url: relay?.url ?? bank.url, org, fid, bankCode, login, ...settings },
        secrets: { password: bank.password, ...secrets },
      }),
    /** Runs queries such as `["balance", "1001"]` or `["transactions", "1001", { from, to }]`. */
    async ask(...queries) {
      for (const [type, number, range] of queries) {
        await banking.queue.enqueue({ type, account: await account(number), ...range });
      }
      return banking.queue.execute();
    },
  };
}

/** `openBank` with the user added. */
export async function openUser({ settings, ...options } = {}) {
  const world = await openBank(options);
  await world.add(settings);
  return world;
}

/** A rewrite that changes the replies to requests that hold `marker`. */
export const changing = (marker, change) => async (text, forward) =>
  text.includes(marker) ? change(await forward(text), text) : forward(text);
