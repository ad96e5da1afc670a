import { isNegative, type Transaction } from "@banking-tool/sdk";
import { IBAN } from "../codes.ts";
import type { EntryFields } from "../read/messages.ts";
import { swiftAmount } from "../read/values.ts";
import { addCounterparty } from "./counterparty.ts";
import { addFreeText, addNonSwift } from "./free-text.ts";
import { addSlashCodes } from "./slash-codes.ts";
import { addSubfields } from "./subfields.ts";

const ORIGINAL_AMOUNT = /\/OCMT\/([A-Z]{3})(\d{1,20},\d{0,9})/;

/** Fills in a row's texts from its :86: or :NS: field, and from the second line of its :61:. */
export function addDetails(row: Transaction, fields: EntryFields, supplement: string): void {
  const information = unpadded(fields);
  const isStructured = information !== undefined && (addSubfields(row, information) || addSlashCodes(row, information));
  if (information && !isStructured) addFreeText(row, information);
  if (fields.nonSwift) addNonSwift(row, fields.nonSwift);
  if (supplement) addSupplement(row, supplement, isStructured);
  if (supplement.includes("/OCMT/") || information?.includes("/OCMT/")) {
    addForeign(row, `${supplement}\n${information}`);
  }
}

/** A blank at the end of a wrapped line is part of the text, unless the file pads all of its lines. */
function unpadded({ entry, information }: EntryFields): string | undefined {
  if (!information?.endsWith(" ") || !entry.value.endsWith(" ")) return information;
  return information
    .split("\n")
    .map((line) => line.trimEnd())
    .join("\n");
}

function addSupplement(row: Transaction, text: string, isStructured: boolean): void {
  if (text.startsWith("/")) return;
  if (IBAN.test(text)) addCounterparty(row, text);
  else if (row.purpose?.startsWith(`${row.customerReference} ${text}`)) addParty(row, text);
  else if (!row.purpose) row.purpose = text;
  else if (!isStructured && !row.purpose.includes(text)) row.purpose += `\n${text}`;
}

/** SNS and ASN Bank put the other side's account and name into :61:, and repeat them before the text. */
function addParty(row: Transaction, name: string): void {
  row.payee ??= name;
  addCounterparty(row, row.customerReference);
}

function addForeign(row: Transaction, text: string): void {
  const [, currency, digits] = ORIGINAL_AMOUNT.exec(text) ?? [];
  if (!currency || !digits || currency === row.currency) return;
  row.foreign = { amount: swiftAmount(digits, isNegative(row.amount)), currency };
}
