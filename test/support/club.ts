import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { addDays, dayAt, mod97 } from "@banking-tool/sdk";
import { openFor } from "./sandbox.ts";
import { createTool } from "./tool.ts";

export const CLUB_IBAN = "DE89370400440532013000";
export const CREDITOR_ID = "DE98ZZZ09999999999";

export function ibanOf(number) {
  const domestic = `43060967${String(7000 + number).padStart(10, "0")}`;
  return `DE${String(98 - mod97(`${domestic}DE00`)).padStart(2, "0")}${domestic}`;
}

export const MEMBERS = ["Ida Imhof", "Jan Jung", "Kim Kern"].map((name, index) => ({
  amount: "45.00",
  party: { name, iban: ibanOf(index) },
  purpose: "Dues",
  mandate: { id: `K-${index + 1}`, date: "2022-05-01" },
}));

/** Gives the library a user with an outbox in the folder, and returns the club's account. */
export async function addClub(banking, folder) {
  const [inbox, outbox] = ["in", "out"].map((name) => join(folder, name));
  for (const made of [inbox, outbox]) mkdirSync(made);
  await banking.users.add({ name: "club", provider: "file", settings: { inbox, outbox } });
  const details = { iban: CLUB_IBAN, owner: "Chess Club", currency: "EUR", settings: { creditorId: CREDITOR_ID } };
  return banking.accounts.add({ user: "club", ...details });
}

/** A club that collects through an outbox, as a command and as the library on a clock that `wait` moves. */
export async function openClub({ database } = {}) {
  const tool = createTool(database ? { BANKING_DATABASE_URL: database } : {});
  let ahead = 0;
  const now = () => new Date(Date.now() + ahead);
  const banking = await openFor(tool, { now });
  const account = await addClub(banking, tool.folder);
  const order = (changes) => ({ type: "debitnote", account, key: "dues", payments: MEMBERS, ...changes });
  return {
    tool,
    banking,
    account,
    order,
    day: (offset = 0) => addDays(dayAt(now()), offset),
    wait(days) {
      ahead += days * 86_400_000;
    },
    files: () => readdirSync(join(tool.folder, "out")),
    /** Queues and sends an order, by default the dues. */
    async send(changes) {
      const job = await banking.queue.enqueue(order(changes));
      await banking.queue.execute({ jobs: [job.id] });
      return job;
    },
    receive: (text, options) => banking.history.import({ name: "file", bytes: Buffer.from(text) }, options),
    statuses: async (jobId) => (await banking.payments.list({ jobId })).map(({ status }) => status),
    items: async () => (await banking.status()).filter(({ jobId }) => jobId),
  };
}

const tag = (name, content) => (content ? `<${name}>${content}</${name}>` : "");
const signed = (amount) =>
  `<Amt Ccy="EUR">${amount.replace("-", "")}</Amt>${tag("CdtDbtInd", amount.startsWith("-") ? "DBIT" : "CRDT")}`;

function details({ amount, id, mandate, name, iban, purpose, reason }) {
  const party = tag("Dbtr", tag("Nm", name)) + tag("DbtrAcct", tag("Id", tag("IBAN", iban)));
  const references = tag("Refs", tag("EndToEndId", id) + tag("MndtId", mandate));
  const rest =
    tag("RltdPties", party) + tag("RmtInf", tag("Ustrd", purpose)) + tag("RtrInf", tag("Rsn", tag("Cd", reason)));
  return references + rest && tag("TxDtls", references + signed(amount) + rest);
}

/** A camt.054 of one day. A row has `amount`, and may have `batch`, `items` and what `details` takes. */
export function camt(day, rows) {
  const entries = rows.map((row) => {
    const inside = tag("Btch", tag("PmtInfId", row.batch)) + (row.items ?? [row]).map(details).join("");
    const head = signed(row.amount) + tag("Sts", row.status ?? "BOOK") + tag("BookgDt", tag("Dt", day));
    return tag("Ntry", head + tag("AcctSvcrRef", row.bankId) + tag("NtryDtls", inside));
  });
  const account = tag("Acct", tag("Id", tag("IBAN", CLUB_IBAN)));
  return tag("Document", tag("BkToCstmrDbtCdtNtfctn", tag("Ntfctn", account + entries.join(""))));
}

/** A pain.002 with a status for the whole file, and for each of `payments`: `[id, status, reason code]`. */
export function pain002(reference, status, payments = [], code = "") {
  const why = (reason) => tag("StsRsnInf", tag("Rsn", tag("Cd", reason)));
  const listed = payments.map(([id, own, reason]) =>
    tag("TxInfAndSts", tag("OrgnlEndToEndId", id) + tag("TxSts", own) + why(reason)),
  );
  const group = tag("OrgnlGrpInfAndSts", tag("OrgnlMsgId", reference) + tag("GrpSts", status) + why(code));
  const block = listed.length > 0 ? tag("OrgnlPmtInfAndSts", tag("OrgnlPmtInfId", reference) + listed.join("")) : "";
  return tag("Document", tag("CstmrPmtStsRpt", group + block));
}
