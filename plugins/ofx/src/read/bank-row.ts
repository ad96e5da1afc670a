import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  absoluteAmount,
  type Counterparty,
  currencyDecimals,
  divideAmounts,
  FormatError,
  quote,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { AFTER_FULL_NAME, NAME_LENGTH } from "../vocabulary.ts";
import { readAccount } from "./account.ts";
import { isBalanceLine } from "./balance-lines.ts";
import { currencyCode, dayIfReadable, type Fields, missing, ownCurrency, transactionId } from "./fields.ts";

export const BANK_ROWS: readonly string[] = ["STMTTRN", "STMTTRNP", "LOANSTMTTRN"];

// OFC numbers its transaction types in this order.
const OFC_TYPES = "CREDIT DEBIT INT DIV SRVCHG DEP ATM XFER CHECK PAYMENT CASH DIRECTDEP OTHER".split(" ");
const TYPES = new Map<string, string>([
  ...OFC_TYPES.map((type, code) => [String(code), type] as const),
  ...OFC_TYPES.map((type) => [type, type] as const),
]);

/** Maps a booked, pending or loan transaction. */
export function readBankRow(element: OfxElement, fields: Fields): Transaction {
  // OFC may wrap the fields once more.
  const entry = element.children[0]?.name === "GENTRN" ? element.children[0] : element;
  const written = entry.text("TRNTYPE") ?? entry.text("LOANTRNTYPE");
  const type = written && (TYPES.get(written) ?? written.toUpperCase());
  const row: Transaction = {
    externalId: transactionId(entry),
    status: entry.name === "STMTTRNP" || type === "HOLD" ? "pending" : "booked",
    date:
      fields.day(entry, "DTPOSTED") ??
      fields.day(entry, "DTTRAN") ??
      fields.day(entry, "DTAVAIL") ??
      fields.day(entry, "DTUSER") ??
      missing("bad-date", entry, entry.name === "STMTTRNP" ? "DTTRAN" : "DTPOSTED"),
    amount: isBlankZero(entry) ? ZERO : fields.requiredAmount(entry, "TRNAMT"),
    currency: undefined,
    type,
    payee: entry.text("NAME"),
    purpose: entry.text("MEMO"),
  };
  restoreFullName(row);
  for (const child of entry.children) addDetail(row, child, entry, fields);
  if (entry !== element) for (const child of element.children.slice(1)) addDetail(row, child, entry, fields);
  return row;
}

/** A zero printed without its digits. Only a balance line is given that benefit of the doubt. */
function isBlankZero(entry: OfxElement): boolean {
  return entry.text("TRNAMT") === "." && isBalanceLine(entry);
}

/** Undoes what our exporter does with a payee that is too long. */
function restoreFullName(row: Transaction): void {
  const { payee, purpose } = row;
  if (!payee || payee.length < NAME_LENGTH - 1 || !purpose?.startsWith(payee)) return;
  const end = purpose.indexOf(AFTER_FULL_NAME, NAME_LENGTH + 1);
  if (end < 0) return;
  row.payee = purpose.slice(0, end);
  row.purpose = purpose.slice(end + AFTER_FULL_NAME.length).trim() || undefined;
}

/** Most rows have none of these, and stay small by not having the fields at all. */
function addDetail(row: Transaction, child: OfxElement, entry: OfxElement, fields: Fields): void {
  switch (child.name) {
    case "GENTRN":
      throw runTogether(child);
    case "TRNAMT":
      if (child !== entry.child("TRNAMT")) throw runTogether(child);
      break;
    case "DTAVAIL":
      row.valueDate = dayIfReadable(entry, child.name);
      break;
    case "CHECKNUM":
    case "CHKNUM":
      if (/[^0]/.test(child.value)) row.checkNumber = child.value;
      break;
    case "REFNUM":
    case "SRVRTID":
      if (child.value) row.bankReference = child.value;
      break;
    case "EXTDNAME":
      addExtendedName(row, child.value);
      break;
    case "PAYEE":
      row.payee ??= child.text("NAME") ?? (child.value || undefined);
      addCounterparty(row, { address: addressOf(child) });
      break;
    case "BANKACCTTO":
    case "CCACCTTO": {
      const { accountNumber, bankCode, iban } = readAccount(child);
      addCounterparty(row, { accountNumber, bankCode, iban });
      break;
    }
    case "CORRECTFITID":
      if (child.value) row.corrects = { externalId: child.value, action: correction(entry) };
      break;
    case "CURRENCY":
      row.currency = ownCurrency(entry);
      break;
    case "ORIGCURRENCY":
      addOriginalAmount(row, child, fields);
      break;
  }
}

function runTogether(amount: OfxElement): FormatError {
  const reason = "a second TRNAMT in one transaction: the tags between two transactions are missing";
  return new FormatError("bad-row", reason, { line: amount.line });
}

/** NAME holds 32 characters. EXTDNAME is its full form at some banks, and more text at others. */
function addExtendedName(row: Transaction, extended: string): void {
  if (!extended) return;
  if (extended.startsWith(row.payee ?? "")) row.payee = extended;
  else row.purpose = row.purpose ? `${extended}\n${row.purpose}` : extended;
}

function addressOf(payee: OfxElement): string | undefined {
  const town = ["CITY", "STATE", "POSTALCODE"].flatMap((name) => payee.text(name) ?? []).join(" ");
  const lines = [payee.text("ADDR1"), payee.text("ADDR2"), payee.text("ADDR3"), town, payee.text("COUNTRY")];
  return lines.filter(Boolean).join("\n") || undefined;
}

function addCounterparty(row: Transaction, details: Counterparty): void {
  if (Object.values(details).some(Boolean)) row.counterparty = { ...row.counterparty, ...details };
}

function correction(entry: OfxElement): "replace" | "delete" {
  const written = entry.text("CORRECTACTION") ?? "REPLACE";
  const action = written.toLowerCase();
  if (action === "replace" || action === "delete") return action;
  const reason = `CORRECTACTION ${quote(written)} is neither REPLACE nor DELETE`;
  throw new FormatError("bad-row", reason, { line: entry.line });
}

/** With ORIGCURRENCY the bank has converted the amount already, at CURRATE for each foreign unit. */
export function addOriginalAmount(row: Transaction, original: OfxElement, fields: Fields): void {
  const currency = currencyCode(original.text("CURSYM"));
  const rate = fields.amountIfReadable(original, "CURRATE");
  if (!currency || !rate || rate === ZERO) return;
  row.foreign = { amount: divideAmounts(row.amount, absoluteAmount(rate), currencyDecimals(currency)), currency };
}
