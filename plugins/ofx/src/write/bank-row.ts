import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import { formatAmount, isNegative, type Transaction } from "@banking-tool/sdk";
import { AFTER_FULL_NAME, MEMO_LENGTH, NAME_LENGTH } from "../vocabulary.ts";
import { dayLeaf, plainText, rowCurrency, textLeaf } from "./values.ts";

const TYPES = new Set(
  "CREDIT DEBIT INT DIV FEE SRVCHG DEP ATM POS XFER CHECK PAYMENT CASH DIRECTDEP DIRECTDEBIT REPEATPMT OTHER".split(
    " ",
  ),
);

export function bankRow(row: Transaction, id: string, currency: string): OfxNode {
  const type = row.type?.toUpperCase() ?? "";
  return aggregate("STMTTRN", [
    leaf("TRNTYPE", TYPES.has(type) ? type : isNegative(row.amount) ? "DEBIT" : "CREDIT"),
    dayLeaf("DTPOSTED", row.date),
    dayLeaf("DTAVAIL", row.valueDate),
    leaf("TRNAMT", formatAmount(row.amount, row.currency ?? currency)),
    leaf("FITID", id),
    leaf("CORRECTFITID", row.corrects?.externalId),
    leaf("CORRECTACTION", row.corrects?.action.toUpperCase()),
    textLeaf("CHECKNUM", row.checkNumber, 12),
    textLeaf("REFNUM", row.bankReference, 32),
    textLeaf("NAME", row.payee, NAME_LENGTH),
    textLeaf("MEMO", memoOf(row), MEMO_LENGTH),
    rowCurrency(row, currency),
  ]);
}

/** The purpose, led by the whole payee where NAME cannot hold that. */
export function memoOf(row: Transaction): string {
  const payee = plainText(row.payee);
  const purpose = plainText(row.purpose);
  return payee.length > NAME_LENGTH ? `${payee}${AFTER_FULL_NAME} ${purpose}` : purpose;
}
