import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  type Amount,
  absoluteAmount,
  addAmounts,
  divideAmounts,
  isNegative,
  multiplyAmounts,
  negateAmount,
  parseAmount,
  roundAmount,
  subtractAmounts,
  sumAmounts,
  type Trade,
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
const CHARGES = ["COMMISSION", "TAXES", "FEES", "LOAD", "PENALTY"];
const WITHHELD = ["WITHHOLDING", "STATEWITHHOLDING"];

/** Maps an investment transaction. Its amount is the cash that came to the account or left it. */
export function readTradeRow(entry: OfxElement, fields: Fields): Transaction {
  const action = TRADE_ACTIONS.get(entry.name) ?? "other";
  const details = entry.child("INVBUY") ?? entry.child("INVSELL") ?? entry;
  const head = details.child("INVTRAN") ?? details;
  const incomeType = details.text("INCOMETYPE")?.toUpperCase();
  const total =
    fields.amount(details, "TOTAL") ?? (WITHOUT_TOTAL.has(entry.name) ? ZERO : missing("bad-amount", entry, "TOTAL"));
  const trade: Trade = {
    action,
    securityId: details.findText("UNIQUEID"),
    units: unitsOf(action, details, fields),
    unitPrice: fields.amountIfReadable(details, "UNITPRICE"),
    fees: sumOf(CHARGES, details, fields),
    withholding: sumOf(WITHHELD, details, fields),
    accruedInterest: accruedInterestOf(entry, total, fields),
    fraction: action === "split" ? fractionOf(details, fields) : undefined,
    incomeType: incomeType && (INCOME_TYPES.get(incomeType) ?? incomeType.toLowerCase()),
  };
  const row: Transaction = {
    externalId: transactionId(head),
    status: "booked",
    date: fields.day(head, "DTTRADE") ?? fields.day(head, "DTSETTLE") ?? missing("bad-date", entry, "DTTRADE"),
    valueDate: dayIfReadable(head, "DTSETTLE"),
    amount: cashOf(entry, total, trade, fields),
    currency: ownCurrency(details),
    type: entry.name,
    purpose: head.text("MEMO") ?? (entry.name === "JRNLFUND" ? `${total} moved within the account` : undefined),
    trade,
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

function cashOf(entry: OfxElement, total: Amount, trade: Trade, fields: Fields): Amount {
  // It moves cash from one of the account's parts to another.
  if (entry.name === "JRNLFUND") return ZERO;
  if (entry.name === "SPLIT") return fields.amount(entry, "FRACCASH") ?? total;
  const { accruedInterest } = trade;
  return accruedInterest && !includesInterest(total, trade) ? addAmounts(total, accruedInterest) : total;
}

/** The buyer pays it, whichever sign the broker writes. */
function accruedInterestOf(entry: OfxElement, total: Amount, fields: Fields): Amount | undefined {
  const size = sumOf(["ACCRDINT"], entry, fields);
  return size && isNegative(total) ? negateAmount(size) : size;
}

/** By the standard, accrued interest comes on top of TOTAL. The price, in percent or for a unit, shows if it does not. */
function includesInterest(total: Amount, trade: Trade): boolean {
  const { units = ZERO, unitPrice = ZERO, fees = ZERO, withholding = ZERO, accruedInterest = ZERO } = trade;
  const price = absoluteAmount(subtractAmounts(sumAmounts([total, fees, withholding]), accruedInterest));
  const listed = absoluteAmount(multiplyAmounts(units, unitPrice));
  return ["1", "0.01"].some((scale) => roundAmount(multiplyAmounts(listed, parseAmount(scale)), 2) === price);
}

/** What the split's ratio gives beyond the new units. */
function fractionOf(details: OfxElement, fields: Fields): Amount | undefined {
  const [before, after, numerator, denominator] = ["OLDUNITS", "NEWUNITS", "NUMERATOR", "DENOMINATOR"].map((name) =>
    fields.amountIfReadable(details, name),
  );
  if (!before || !after || !numerator || !denominator || denominator === ZERO) return undefined;
  const fraction = subtractAmounts(divideAmounts(multiplyAmounts(before, numerator), denominator, 8), after);
  return sumOf(["FRACCASH"], details, fields) && /^0\.0*[1-9]/.test(fraction) ? fraction : undefined;
}

function sumOf(names: readonly string[], details: OfxElement, fields: Fields): Amount | undefined {
  const total = sumAmounts(names.flatMap((name) => fields.amountIfReadable(details, name) ?? []).map(absoluteAmount));
  return total === ZERO ? undefined : total;
}
