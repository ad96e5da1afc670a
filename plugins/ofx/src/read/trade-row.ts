import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  type Amount,
  absoluteAmount,
  negateAmount,
  subtractAmounts,
  sumAmounts,
  type TradeAction,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { INCOME_TYPES } from "../vocabulary.ts";
import { addOriginalAmount } from "./bank-row.ts";
import { dayIfReadable, type Fields, missing, ownCurrency, transactionId } from "./fields.ts";

const KINDS = ["DEBT", "MF", "OPT", "OTHER", "STOCK"];

export const TRADE_ACTIONS: ReadonlyMap<string, TradeAction> = new Map([
  ...KINDS.map((kind) => [`BUY${kind}`, "buy"] as const),
  ...KINDS.map((kind) => [`SELL${kind}`, "sell"] as const),
  ["INCOME", "income"],
  ["REINVEST", "reinvest"],
  ["TRANSFER", "transfer"],
  ["SPLIT", "split"],
  ["INVEXPENSE", "expense"],
  ["MARGININTEREST", "expense"],
  ["RETOFCAP", "other"],
  ["CLOSUREOPT", "other"],
  ["JRNLFUND", "other"],
  ["JRNLSEC", "other"],
]);

const WITHOUT_TOTAL = new Set(["TRANSFER", "SPLIT", "CLOSUREOPT", "JRNLSEC"]);
const CHARGES = ["COMMISSION", "TAXES", "FEES", "LOAD"];

/** Maps an investment transaction. Its amount is TOTAL as the bank wrote it, or zero for kinds that have none. */
export function readTradeRow(entry: OfxElement, fields: Fields): Transaction {
  const action = TRADE_ACTIONS.get(entry.name) ?? "other";
  const details = entry.child("INVBUY") ?? entry.child("INVSELL") ?? entry;
  const head = details.child("INVTRAN") ?? details;
  const incomeType = details.text("INCOMETYPE")?.toUpperCase();
  const row: Transaction = {
    externalId: transactionId(head),
    status: "booked",
    date: fields.day(head, "DTTRADE") ?? fields.day(head, "DTSETTLE") ?? missing("bad-date", entry, "DTTRADE"),
    valueDate: dayIfReadable(head, "DTSETTLE"),
    amount:
      fields.amount(details, "TOTAL") ?? (WITHOUT_TOTAL.has(entry.name) ? ZERO : missing("bad-amount", entry, "TOTAL")),
    currency: ownCurrency(details),
    type: entry.name,
    purpose: head.text("MEMO"),
    trade: {
      action,
      securityId: details.findText("UNIQUEID"),
      units: unitsOf(action, details, fields),
      unitPrice: fields.amountIfReadable(details, "UNITPRICE"),
      fees: feesOf(details, fields),
      incomeType: incomeType && (INCOME_TYPES.get(incomeType) ?? incomeType.toLowerCase()),
    },
  };
  if (head.text("REVERSALFITID")) row.reversal = true;
  const original = details.child("ORIGCURRENCY");
  if (original) addOriginalAmount(row, original, fields);
  return row;
}

function unitsOf(action: TradeAction, details: OfxElement, fields: Fields): Amount | undefined {
  if (action === "split") {
    const [before, after] = [fields.amount(details, "OLDUNITS"), fields.amount(details, "NEWUNITS")];
    return before && after && subtractAmounts(after, before);
  }
  // A journal entry moves units within the account.
  const units = details.name === "JRNLSEC" ? undefined : fields.amount(details, "UNITS");
  // Brokers disagree on whether units that leave are negative.
  const isSale = action === "sell" && !details.findText("REVERSALFITID");
  const leaves = isSale || details.text("TFERACTION")?.toUpperCase() === "OUT";
  return units && leaves ? negateAmount(absoluteAmount(units)) : units;
}

function feesOf(details: OfxElement, fields: Fields): Amount | undefined {
  const charges = CHARGES.flatMap((name) => fields.amountIfReadable(details, name) ?? []);
  const total = sumAmounts(charges.map(absoluteAmount));
  return total === ZERO ? undefined : total;
}
