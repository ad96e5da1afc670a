import assert from "node:assert/strict";
import { decodeText, isBankingError } from "@banking-tool/sdk";
import { Bank } from "../../packages/sandbox-bank/src/bank.ts";
import { accountsJson, balancesJson } from "../../packages/sandbox-bank/src/enable-banking/accounts.ts";
import { DEFAULT_ENABLE_BANKING } from "../../packages/sandbox-bank/src/enable-banking/settings.ts";
import { TransactionLists } from "../../packages/sandbox-bank/src/enable-banking/transactions.ts";
import { DEFAULT_SETTINGS } from "../../packages/sandbox-bank/src/settings.ts";
import { readBalances } from "../../plugins/enable-banking/src/balances.ts";
import { describeAccounts } from "../../plugins/enable-banking/src/discovery.ts";
import { refusalOf } from "../../plugins/enable-banking/src/refusals.ts";
import { readRows } from "../../plugins/enable-banking/src/rows.ts";
import { Balances, Page, parseReply, Session } from "../../plugins/enable-banking/src/schemas.ts";
import { mutate } from "./mutate.ts";

const TODAY = "2025-03-14";
const now = new Date(`${TODAY}T12:00Z`);

/** Each kind of reply as the sandbox bank gives it, with what reads it. Ids are fixed, so that a seed repeats. */
function repliesAndReaders() {
  const bank = new Bank({ ...DEFAULT_SETTINGS, historyDays: 5 }, "1", () => now);
  const customer = bank.addCustomer("demo", "");
  const accounts = new Map(customer.accounts.map((account) => [`uid-${account.number}`, account]));
  const session = { id: "s", customer, createdAt: now.getTime(), accounts };
  const settings = { ...DEFAULT_ENABLE_BANKING, quirks: ["running-balances", "other-statuses"] };
  const account = customer.accounts[2];
  const page = new TransactionLists(bank).page({ session, account, settings, params: new URLSearchParams() });
  for (const row of page.transactions) row.transaction_id = "t";
  const service = { user: { accounts: [] }, host: { attention: { replace() {} } } };
  return [
    [page, (text) => readRows(parseReply(Page, text).transactions, TODAY)],
    [balancesJson(session, account, settings, TODAY), (text) => readBalances(parseReply(Balances, text), {}, TODAY)],
    [
      { session_id: "s", accounts: accountsJson(session, settings), access: { valid_until: now.toISOString() } },
      (text) => describeAccounts(service, { ...parseReply(Session, text), bankName: "Bank" }),
    ],
    [
      { code: 422, error: "WRONG_TRANSACTIONS_PERIOD", message: "Too early", detail: { date_from: TODAY } },
      (text) => {
        const response = { status: 422, headers: {}, body: Buffer.from(text) };
        assert.ok(isBankingError(refusalOf(response, { user: "eu", subject: "it", now })));
      },
    ],
  ].map(([reply, read]) => ({ bytes: Buffer.from(JSON.stringify(reply, null, 1)), read }));
}

export function enableBankingReply() {
  const fixtures = repliesAndReaders();
  return (dice, keep) => {
    const { bytes, read } = dice.pick(fixtures);
    return read(decodeText(keep(mutate(bytes, dice, dice.pick(fixtures).bytes))));
  };
}
