import { writeGroup, writeLongGroup, writeValue } from "@banking-tool/gwen-db";
import type { Balance, BankMessage, Context, Coverage, Day, Security, Statement } from "@banking-tool/sdk";
import { compactDay } from "@banking-tool/sdk";
import { ACCOUNT_TYPE_CODES, balanceTypeName } from "../names.ts";
import { extraGroup, flag } from "./extra.ts";
import { standingOrderGroup, transactionGroup } from "./transactions.ts";

/** The context in AqBanking 6's layout. */
export function* writeContext(context: Context): Generator<string> {
  yield* writeLongGroup("accountInfoList", 0, {}, accountGroups(context.accounts));
  yield* writeLongGroup("securityList", 0, {}, context.securities.map(securityGroup));
  yield* writeLongGroup("messageList", 0, {}, context.messages.map(messageGroup));
  yield extraGroup(0, {}, context.paymentReports.map((report) => writeGroup("report", 1, { ...report })).join(""));
}

function* accountGroups(statements: readonly Statement[]): Generator<string> {
  for (const statement of statements) {
    const { id, type, bankCode, bankName, accountNumber, name: accountName, iban, bic, owner, currency } = statement;
    const accountType = type ? ACCOUNT_TYPE_CODES[type].code : 0;
    const accountId = /^\d{1,9}$/.test(id ?? "") ? Number(id) : 0;
    const details = { bankCode, bankName, accountNumber, accountName, iban, bic, owner, currency };
    yield* writeLongGroup("accountInfo", 1, { ...details, accountType, accountId }, accountLists(statement));
  }
}

function* accountLists(statement: Statement): Generator<string> {
  const balances = statement.balances.map((balance) => balanceGroup(balance, statement.currency));
  yield* writeLongGroup("balanceList", 2, {}, balances);
  yield* writeLongGroup("transactionList", 2, {}, transactionGroups(statement));
  yield accountExtra(statement);
}

function* transactionGroups(statement: Statement): Generator<string> {
  for (const row of statement.transactions) yield transactionGroup(row, statement);
  for (const order of statement.standingOrders ?? []) yield standingOrderGroup(order, statement);
}

function balanceGroup({ date, amount, currency, type, time }: Balance, accountCurrency: string | undefined): string {
  const value = writeValue(amount, currency ?? accountCurrency);
  const variables = { date: compactDay(date), value, type: balanceTypeName(type) };
  return writeGroup("balance", 3, variables, extraGroup(4, { type, time }));
}

// An empty list says "there are none", which an absent one does not.
function accountExtra(statement: Statement): string {
  const { id, user, type, source, proof, coverage, holdings, openOrders, standingOrders } = statement;
  const held = holdings?.map((holding) => writeGroup("holding", 4, { ...holding }));
  const open = openOrders?.map((order) => writeGroup("openOrder", 4, { ...order }));
  const inner = [
    coverage ? coverageGroup(coverage) : "",
    held ? writeGroup("holdingList", 3, {}, held.join("")) : "",
    open ? writeGroup("openOrderList", 3, {}, open.join("")) : "",
  ];
  return extraGroup(2, { id, user, type, source, proof, listsStandingOrders: standingOrders && 1 }, inner.join(""));
}

function coverageGroup({ days, incremental, listsPending, asOf }: Coverage): string {
  const ranges = days?.map((range) => writeGroup("range", 5, { ...range }));
  const variables = { asOf, incremental: flag(incremental), listsPending: flag(listsPending) };
  return writeGroup("coverage", 3, variables, ranges && writeGroup("days", 4, {}, ranges.join("")));
}

function securityGroup({ id, idType, name, ticker, unitPrice, currency, priceDate }: Security): string {
  const unitPriceValue = unitPrice && writeValue(unitPrice, currency);
  const variables = { name, uniqueId: id, nameSpace: idType, tickerSymbol: ticker, unitPriceValue };
  const extra = extraGroup(2, { currency: unitPrice ? undefined : currency });
  return writeGroup("security", 1, variables, timestampGroup("unitPriceDate", priceDate) + extra);
}

function messageGroup({ subject, text, date }: BankMessage): string {
  return writeGroup("message", 1, { source: "bank", subject, text }, timestampGroup("dateReceived", date));
}

/** At noon, so that AqBanking shows the same day in nearly every time zone. */
function timestampGroup(name: string, date: Day | undefined): string {
  if (!date) return "";
  const [year, month, day] = date.split("-").map(Number);
  const inner = writeGroup("date", 3, { day, month, year }) + writeGroup("time", 3, { hour: 12, min: 0, sec: 0 });
  return writeGroup(name, 2, { inUtc: 1 }, inner);
}
