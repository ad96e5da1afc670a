import assert from "node:assert/strict";
import { mkdtempSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { decodeBody, encodeBody, readMessage, writeMessage } from "@banking-tool/fints-wire";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { decodeText } from "@banking-tool/sdk";
import { readBankParameters } from "../../plugins/fints/src/parameters/bank.ts";
import { tanMethodsOf } from "../../plugins/fints/src/parameters/tan-methods.ts";
import { readUserParameters } from "../../plugins/fints/src/parameters/user.ts";
import { PayeeReport } from "../../plugins/fints/src/payments/payee-report.ts";
import { readCardPage } from "../../plugins/fints/src/queries/cards.ts";
import { readMt535 } from "../../plugins/fints/src/queries/mt535.ts";
import { Reply } from "../../plugins/fints/src/reply.ts";
import { challengeIn } from "../../plugins/fints/src/tan/challenge.ts";
import { mutate } from "./mutate.ts";
import { isCrash, unlessRefused } from "./verdict.ts";

const TODAY = "2025-03-14";
const PAYMENT = { amount: "1.00", party: { name: "Anna Berg", iban: "NL91ABNA0417164300" } };
const BANKS = [
  { payeeCheck: "stepwise", tanMethods: ["photo"], tanMedia: ["Card"], payees: { [PAYMENT.party.iban]: "Anne Berg" } },
  { camt: "none", pageSize: 2, payeeCheck: "immediate" },
];

/** Mutates one field and keeps the syntax whole, so that the damage reaches what reads the field. */
function mutateField(bytes, dice) {
  const { dialogueId, number, segments } = readMessage(bytes);
  const drafts = segments.map((segment) => ({ ...segment, elements: segment.elements.map((fields) => [...fields]) }));
  const fields = dice.pick(dice.pick(drafts).elements) ?? [""];
  const index = dice.below(fields.length);
  const isText = typeof fields[index] === "string";
  const changed = Buffer.from(mutate(isText ? Buffer.from(fields[index], "latin1") : Buffer.from(fields[index]), dice));
  fields[index] = isText ? changed.toString("latin1") : changed;
  return writeMessage({ dialogueId, number, segments: drafts });
}

const damaged = (bytes, dice) => (dice.oneIn(3) ? mutate(Buffer.from(bytes), dice) : mutateField(bytes, dice));

/** A login, every query and a payment at the sandbox bank, with each reply passed through `change`. */
async function converse(fints, home, change) {
  const bank = await startSandboxBank({
    today: TODAY,
    historyDays: 5,
    settlement: "manual",
    fints: { pollWait: 0, ...fints },
  });
  const relay = createServer(async (request, response) => {
    const reply = await fetch(bank.fintsUrl, { method: "POST", body: Buffer.concat(await request.toArray()) });
    const body = Buffer.from(await reply.arrayBuffer());
    response.writeHead(reply.status).end(reply.ok ? encodeBody(change(decodeBody(body))) : body);
  });
  await new Promise((resolve) => relay.listen(0, "127.0.0.1", resolve));
  const challenge = async ({ kind, choices }) =>
    kind === "choice" ? choices.at(-1).value : kind === "approval" ? new Promise(() => {}) : bank.fints.tan;
  const options = {
    home,
    database: "",
    passphrase: "fuzz",
    now: () => new Date(`${TODAY}T12:00:00Z`),
    timing: { retryDelaysMs: [] },
  };
  const banking = await openBanking({ ...options, prompt: { ask: challenge, confirm: challenge, challenge } });
  try {
    const url = `http://127.0.0.1:${relay.address().port}`;
    const settings = { url, bankCode: bank.fintsBankCode, login: bank.login, productId: "FUZZ", approvalTimeout: 1 };
    const { accounts } = await banking.users.add({
      name: "bank",
      provider: "fints",
      settings,
      secrets: { password: bank.password },
    });
    const types = ["balance", "transactions", "holdings", "standing-orders"];
    await unlessRefused(() => banking.queue.request({ types, ignoreUnsupported: true }));
    if (accounts[0])
      await unlessRefused(() => banking.queue.enqueue({ type: "transfer", account: accounts[0], ...PAYMENT }));
    for (const _round of ["send", "poll"]) await banking.queue.execute();
    assert.ok(bank.payments().length <= 1, "It paid twice.");
  } finally {
    const crash = (await banking.queue.list()).map((job) => job.error).find(isCrash);
    await Promise.all([banking.close(), relay.close().closeAllConnections(), bank.close()]);
    assert.equal(crash?.message, undefined);
  }
}

async function fintsReply(scratch) {
  const fixtures = [];
  const keepWhole = (reply) => fixtures.push(reply) && reply;
  for (const fints of BANKS) await converse(fints, mkdtempSync(join(scratch, "fints-")), keepWhole);
  return (dice, keep) => {
    const reply = new Reply(Buffer.from(encodeBody(keep(damaged(dice.pick(fixtures), dice)))), new Map());
    tanMethodsOf(readBankParameters(reply.segments));
    readUserParameters(reply.segments);
    challengeIn(reply, undefined);
    reply.all("DIKKU").forEach(readCardPage);
    for (const segment of reply.all("HIWPD")) readMt535(decodeText(segment.bytes(1) ?? new Uint8Array()));
    const report = new PayeeReport([{ ...PAYMENT, endToEndId: "1" }], true);
    report.add(reply);
    report.findings();
  };
}

function fintsConversation() {
  return (dice, keep, scratch) =>
    converse(dice.pick(BANKS), join(scratch, "home"), (reply) => (dice.oneIn(8) ? keep(damaged(reply, dice)) : reply));
}

export const fintsTargets = { "fints-reply": fintsReply, "fints-conversation": fintsConversation };
