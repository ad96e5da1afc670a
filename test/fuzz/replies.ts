import assert from "node:assert/strict";
import { createServer } from "node:http";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { decodeText } from "@banking-tool/sdk";
import { readReply } from "../../plugins/ofx/src/provider/reply.ts";
import { readAccountData, readHoldings } from "../../plugins/simplefin/src/account-data.ts";
import { parseExactJson } from "../../plugins/simplefin/src/json.ts";
import { readReply as readSimplefinReply } from "../../plugins/simplefin/src/reply.ts";
import { enableBankingReply } from "./enable-banking.ts";
import { samples } from "./fixtures.ts";
import { mutate } from "./mutate.ts";
import { isCrash, unlessRefused } from "./verdict.ts";

const TODAY = "2025-03-14";

function ofxReply() {
  const fixtures = samples("ofx");
  return (dice, keep) => {
    const text = decodeText(keep(mutate(dice.pick(fixtures), dice, dice.pick(fixtures))));
    readReply({ httpStatus: dice.pick([200, 200, 200, 400, 500]), text }, "the bank", "query");
  };
}

/** Stands on loopback in front of the bank, and passes each reply through `change`. */
async function startRelay(bank, change) {
  const server = createServer(async (request, response) => {
    const reply = await fetch(bank.url, { method: "POST", body: Buffer.concat(await request.toArray()) });
    // With no address in it, no mutation of a reply can send the client elsewhere.
    response.end(change(Buffer.from((await reply.text()).replace(/<URL>[^<]*(<\/URL>)?/g, ""))));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() };
}

async function converse(banking, { org, fid, bankCode, login, password }, url) {
  const settings = { url, org, fid, bankCode, login };
  const { accounts } = await banking.users.add({ name: "bank", provider: "ofx", settings, secrets: { password } });
  const [account] = accounts;
  await unlessRefused(() => banking.sync());
  await unlessRefused(() => banking.queue.request({ types: ["standing-orders"], ignoreUnsupported: true }));
  await banking.queue.enqueue({ type: "transfer", account, amount: "1.00", party: { accountNumber: "1002" } });
  for (const _round of ["send", "poll"]) await banking.queue.execute();
}

/** A login, a download and a payment at the sandbox bank, with some of its replies mutated. */
function ofxConversation() {
  return async (dice, keep, scratch) => {
    const bank = await startSandboxBank({ today: TODAY, historyDays: 5, settlement: "manual" });
    const relay = await startRelay(bank, (reply) => (dice.oneIn(3) ? keep(mutate(reply, dice)) : reply));
    let time = Date.parse(`${TODAY}T12:00:00Z`);
    const banking = await openBanking({
      home: join(scratch, "home"),
      database: "",
      passphrase: "fuzz",
      // A clock that races spares the pause before a lost payment is asked after.
      now() {
        time += 20_000;
        return new Date(time);
      },
      timing: { retryDelaysMs: [] },
    });
    try {
      await converse(banking, bank, relay.url);
    } finally {
      const crash = (await banking.queue.list()).map((job) => job.error).find(isCrash);
      await Promise.all([banking.close(), relay.close(), bank.close()]);
      assert.equal(crash?.message, undefined);
    }
  };
}

/** The sandbox bank's answers to `/accounts`, with rows, in both protocol versions. */
async function simplefinReplies() {
  const bank = await startSandboxBank({ today: TODAY, historyDays: 5 });
  try {
    const claim = await fetch(Buffer.from(bank.simplefinToken(), "base64").toString(), { method: "POST" });
    const { origin, pathname, username, password } = new URL(await claim.text());
    const headers = { authorization: `Basic ${btoa(`${username}:${password}`)}` };
    const start = Date.parse(TODAY) / 1000 - 10 * 86_400;
    const replies = [];
    for (const version of [1, 2]) {
      const url = `${origin}${pathname}/accounts?start-date=${start}&pending=1&version=${version}`;
      replies.push(Buffer.from(await (await fetch(url, { headers })).text()));
    }
    return replies;
  } finally {
    await bank.close();
  }
}

async function simplefinReply() {
  const fixtures = await simplefinReplies();
  return (dice, keep) => {
    const json = parseExactJson(decodeText(keep(mutate(dice.pick(fixtures), dice, dice.pick(fixtures)))));
    for (const account of readSimplefinReply(json).accounts)
      readHoldings(account, readAccountData(account, "UTC").asOf);
  };
}

export const replyTargets = {
  "ofx-reply": ofxReply,
  "ofx-conversation": ofxConversation,
  "simplefin-reply": simplefinReply,
  "enable-banking-reply": enableBankingReply,
};
