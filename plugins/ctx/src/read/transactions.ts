import { entryFromFields, type Group, transactionFromFields } from "@banking-tool/gwen-db";
import type { Entry, StandingOrder, Trade, TradeAction, Transaction } from "@banking-tool/sdk";
import { FREQUENCIES, OWN_MONEY_KINDS } from "@banking-tool/sdk";
import { PERIODS } from "../names.ts";
import { Fields, known, readGroup, required } from "./fields.ts";

/** What a transaction group stands for. An `order` is a wish, not a booking. */
export type RowKind = "booked" | "pending" | "standingOrder" | "order";

const TRADE_ACTIONS: TradeAction[] = ["buy", "sell", "income", "reinvest", "transfer", "split", "expense", "other"];
const STATEMENT_TYPES = new Set(["statement", "brokerage"]);
const VAGUE_TYPES = new Set(["none", "unknown", "transaction"]);

/** Before AqBanking 6, each kind had a list of its own; since then the type says. */
export function rowKind(group: Group, list: string): RowKind {
  if (list === "notedtransactionlist") return "pending";
  if (list === "standingorderlist") return "standingOrder";
  if (list !== "transactionlist") return "order";
  const type = group.text("type")?.toLowerCase() ?? "none";
  if (type === "notedstatement") return "pending";
  if (type === "standingorder") return "standingOrder";
  const isJob = !VAGUE_TYPES.has(group.text("command")?.toLowerCase() ?? "none");
  const isOldLayout = group.group("value") !== undefined;
  if (!STATEMENT_TYPES.has(type) && !isOldLayout && (isJob || !VAGUE_TYPES.has(type))) return "order";
  return group.text("status")?.toLowerCase() === "pending" ? "pending" : "booked";
}

export function readTransaction(fields: Fields, group: Group, status: Transaction["status"]): Transaction {
  const row = transactionFromFields(fields.text);
  row.status = status;
  // AqBanking's OFX import, known by its zero fees, has the posting day in valutaDate and the purchase day in date.
  if (row.valueDate && row.externalId && fields.text("fees") === "0") row.date = row.valueDate;
  const id = fields.text("stringIdForApplication");
  if (id) row.id = id;
  const extra = group.group("extra");
  if (!extra) return row;
  const columns = extra.groups("sourceField").map((part) => [part.text("name") ?? "", part.text("value") ?? ""]);
  if (columns.length > 0) row.sourceFields = { ...row.sourceFields, ...Object.fromEntries(columns) };
  return Object.assign(row, readGroup(extra, readExtra));
}

function readExtra(fields: Fields, group: Group): Partial<Transaction> {
  const items = group.groups("item").map((item) => readGroup(item, readItem));
  const [foreign] = group.groups("foreign").map((part) => readGroup(part, readForeign));
  const [trade] = group.groups("trade").map((part) => readGroup(part, readTrade));
  const [corrects] = group.groups("corrects").map((part) => readGroup(part, readCorrection));
  return known({
    checkNumber: fields.text("checkNumber"),
    batchId: fields.text("batchId"),
    returnReason: fields.text("returnReason"),
    runningBalance: fields.amount("runningBalance"),
    reversal: fields.flag("reversal"),
    tags: fields.list("tags"),
    links: fields.list("links"),
    flag: fields.text("flag"),
    foreign,
    trade,
    ownMoney: fields.choice("ownMoney", OWN_MONEY_KINDS),
    fee: fields.amount("fee"),
    corrects,
    items: items.length > 0 ? items : undefined,
  });
}

function readItem(fields: Fields): Entry {
  return { ...entryFromFields(fields.text), returnReason: fields.text("returnReason") };
}

function readForeign(fields: Fields): Transaction["foreign"] {
  return {
    amount: required(fields.amount("amount"), "amount"),
    currency: required(fields.text("currency"), "currency"),
  };
}

function readCorrection(fields: Fields): Transaction["corrects"] {
  return {
    externalId: required(fields.text("externalId"), "externalId"),
    action: required(fields.choice("action", ["replace", "delete"]), "action"),
  };
}

function readTrade(fields: Fields): Trade {
  return {
    action: fields.choice("action", TRADE_ACTIONS) ?? "other",
    securityId: fields.text("securityId"),
    ticker: fields.text("ticker"),
    name: fields.text("name"),
    units: fields.amount("units"),
    unitPrice: fields.amount("unitPrice"),
    fees: fields.amount("fees"),
    withholding: fields.amount("withholding"),
    accruedInterest: fields.amount("accruedInterest"),
    fraction: fields.amount("fraction"),
    incomeType: fields.text("incomeType"),
  };
}

export function readStandingOrder(fields: Fields, group: Group): StandingOrder {
  const extra = new Fields(group.group("extra"));
  const period = fields.text("period")?.toLowerCase();
  const cycle = fields.integer("cycle") || 1;
  const rhythm = PERIODS.find((candidate) => candidate.period === period && candidate.cycle === cycle);
  return {
    ...entryFromFields(fields.text),
    externalId: fields.text("fiId"),
    frequency: extra.choice("frequency", FREQUENCIES) ?? rhythm?.frequency,
    firstDate: fields.day("firstDate"),
    nextDate: fields.day("nextDate"),
    lastDate: fields.day("lastDate"),
    count: extra.integer("count"),
  };
}
