import { Buffer } from "node:buffer";
import type { Transaction } from "@banking-tool/sdk";
import { RETURN_REASONS, SEPA_TAG, SUBFIELD_WIDTH } from "../codes.ts";
import { pairAt } from "../read/values.ts";
import { addCounterparty } from "./counterparty.ts";
import { addPurpose } from "./sepa.ts";
import { addSourceField } from "./source-fields.ts";

// A business code, then numbered subfields. German banks mark them with ?, Polish and Dutch ones with the others.
const START = /^ {0,3}(?:(?:\d{3,8}|[NFS][A-Z\d]{3}) ?([?~<>^@])\d\d|([?~<>^])[0-3]0)/;
const STARTS_WITH_TAG = new RegExp(`^(?:${SEPA_TAG.source})`);
const POLISH_WIDTH = 35;
// The byte 0xFF, which one bank writes into empty subfields, in the charsets that it may be read as.
const FILLER = /^[ÿ˙]$/;
const BARE_NUMBER = /^[1-9]\d*$/;
const BUSINESS_CODE = /^ *(\d{3}) ?\?/;
const GERMAN_RETURN = /^ *(?:108|109|159|181|184)\?/;

interface Subfields {
  type?: string;
  primaNota?: string;
  purpose: string[];
  name: string[];
  bank?: string;
  account?: string;
  iban?: string;
  keyExtension?: string;
}

/** Reads a :86: field made of numbered subfields. False if it is not one. */
export function addSubfields(row: Transaction, information: string): boolean {
  // Lines are wrapped anywhere, even inside a subfield's number.
  const text = information.replaceAll("\n", "");
  const start = START.exec(text);
  const separator = start?.[1] ?? start?.[2];
  if (!separator) return false;
  const found = split(text, separator);
  row.type = found.type?.trim() || undefined;
  row.payee = join(found.name, " ").trim() || row.payee;
  const purpose = join(found.purpose, "\n");
  // On the bank's own bookings, such as fees and interest, the type is the start of the explanation.
  const isBanksOwn = row.type && !row.payee && !purpose.includes("SVWZ+");
  addPurpose(row, isBanksOwn ? `${row.type}\n${purpose}` : purpose);
  // The Dutch layout has the other side's account in 10, and one's own in 31.
  if (separator === ">") addCounterparty(row, found.primaNota);
  else addCounterparty(row, found.account, found.bank);
  addCounterparty(row, found.iban);
  if (separator === "?") {
    addSourceField(row, "transactionCode", asNumber(BUSINESS_CODE.exec(text)?.[1]));
    addSourceField(row, "primanota", found.primaNota?.trim());
    addSourceField(row, "textKey", asNumber(found.keyExtension));
  }
  if (GERMAN_RETURN.test(text)) {
    row.returnReason = RETURN_REASONS.get(found.keyExtension?.trim() ?? "") ?? row.type ?? "returned";
  }
  return true;
}

/** Without leading zeros, as AqBanking prints it. */
function asNumber(digits: string | undefined): string | undefined {
  if (!digits || BARE_NUMBER.test(digits)) return digits;
  return /^ *0*([1-9]\d*) *$/.exec(digits)?.[1];
}

function split(text: string, separator: string): Subfields {
  const found: Subfields = { purpose: [], name: [] };
  for (let at = nextSubfield(text, separator, 0); at < text.length; ) {
    const end = nextSubfield(text, separator, at + 3);
    const value = text.slice(at + 3, end);
    if (value.length > 1 || !FILLER.test(value)) put(found, pairAt(text, at + 1), value);
    at = end;
  }
  return found;
}

function nextSubfield(text: string, separator: string, from: number): number {
  for (let at = text.indexOf(separator, from); at !== -1; at = text.indexOf(separator, at + 1)) {
    if (isDigit(text.charCodeAt(at + 1)) && isDigit(text.charCodeAt(at + 2))) return at;
  }
  return text.length;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function put(found: Subfields, number: number, value: string): void {
  if (number === 0) found.type = value;
  else if (number === 10) found.primaNota = value;
  else if (number === 30) found.bank = value;
  else if (number === 31) found.account = value;
  else if (number === 32 || number === 33) found.name.push(value);
  else if (number === 34) found.keyExtension = value;
  else if (number === 38) found.iban = value;
  else if ((number >= 20 && number < 30) || number >= 40) found.purpose.push(value);
}

/** A full subfield goes on in the next one, perhaps in the middle of a word. */
function join(pieces: readonly string[], gap: string): string {
  let text = "";
  let previous: string | undefined;
  for (const piece of pieces) {
    const isJoined = previous === undefined || (isFull(previous) && !STARTS_WITH_TAG.test(piece));
    text += isJoined || (gap === " " && (piece.startsWith(" ") || text.endsWith(" "))) ? piece : gap + piece;
    previous = piece;
  }
  return text;
}

function isFull(piece: string): boolean {
  const { length } = [...piece];
  if (length === SUBFIELD_WIDTH || length === POLISH_WIDTH) return true;
  // Some banks count bytes.
  return Buffer.byteLength(piece) === SUBFIELD_WIDTH && !piece.endsWith(" ");
}
