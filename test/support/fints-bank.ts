import { openFor, startBank } from "./sandbox.ts";
import { put } from "./scratch.ts";
import { createTool } from "./tool.ts";

export const PRODUCT_ID = "0123456789ABCDEF012345678";
export const ANNA = { name: "Anna Berg", iban: "NL91ABNA0417164300" };
export const OTTO = { name: "Otto Kern", iban: "DE89370400440532013000" };

/** A sandbox bank that never makes a client wait. */
export function startFintsBank({ fints, ...options } = {}) {
  return startBank({ ...options, fints: { pollWait: 0, payeeCheck: "immediate", requiresPayeeCheck: true, ...fints } });
}

export function fintsSettings(bank) {
  return { url: bank.fintsUrl, bankCode: bank.fintsBankCode, login: bank.login, productId: PRODUCT_ID };
}

export function fintsAddWords(bank) {
  const flags = ["--url", bank.fintsUrl, "--bank-code", bank.fintsBankCode, "--login", bank.login];
  return ["user", "add", "bank", "--provider", "fints", ...flags, "--product-id", PRODUCT_ID];
}

/** A person who answers challenges with `answer`, and what they were shown. */
export function person(answer) {
  const shown = [];
  const challenge = async (posed) => {
    shown.push(posed);
    return posed.kind === "approval" ? new Promise(() => {}) : answer(posed);
  };
  const unexpected = () => Promise.reject(new Error("An unexpected question"));
  return { shown, prompt: { ask: unexpected, confirm: unexpected, challenge } };
}

/**
 * The bank, and the library before any user is added. `add` adds the bank's login as "bank", and `reopen` gives
 * another handle on the same data. A PIN file spares the key derivation that a stored PIN costs.
 */
export async function beforeFintsLogin({ settings, library, usesPinFile, ...bankOptions } = {}) {
  const bank = await startFintsBank(bankOptions);
  const tool = createTool();
  const pinFile =
    usesPinFile && put(tool.folder, "pins", `PIN_${bank.fintsBankCode}_${bank.login} = "${bank.password}"\n`);
  const reopen = (more) => openFor(tool, { ...library, ...(pinFile && { pinFile }), ...more });
  const banking = await reopen();
  const add = (more = {}, password = bank.password) => {
    const all = { ...fintsSettings(bank), ...settings, ...more };
    return banking.users.add({ name: "bank", provider: "fints", secrets: pinFile ? {} : { password }, settings: all });
  };
  return { bank, tool, banking, add, reopen };
}

export async function withFintsLogin(options) {
  const setup = await beforeFintsLogin(options);
  const { banking } = setup;
  const { accounts } = await setup.add();
  const [account] = accounts;
  return {
    ...setup,
    accounts,
    account,
    /** Runs one query, and gives its job and what it fetched. */
    async query(type, { number = "1001", ...range } = {}) {
      await banking.queue.request({ accounts: { accountNumber: number }, types: [type], ...range });
      const { jobs, context } = await banking.queue.execute();
      return { job: jobs.at(-1), context, statement: context.accounts[0] };
    },
    /** Queues a transfer of 12.34 to Anna, unless told otherwise, and runs it. */
    async pay(order = {}) {
      const single = order.payments ? {} : { amount: "12.34", party: ANNA };
      const { id } = await banking.queue.enqueue({ type: "transfer", account, ...single, ...order });
      await banking.queue.execute({ jobs: [id] });
      return banking.queue.get(id);
    },
  };
}

/** The bank's FinTS requests as text. */
export function messagesAt(bank) {
  return bank.requests.map(({ text }) => Buffer.from(text, "base64").toString("latin1"));
}

/** Each request as the types of its segments, without those of the envelope. */
export function ordersAt(bank) {
  return messagesAt(bank).map((text) => text.match(/(?<=['@])[HD]K[A-Z]{3}(?=:\d+:\d)/g).join(" "));
}

export function daysAndAmounts(rows) {
  return rows.map(({ date, amount, payee }) => `${date} ${amount} ${payee}`).sort();
}
