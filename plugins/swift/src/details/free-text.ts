import type { Transaction } from "@banking-tool/sdk";
import { SEPA_TAG } from "../codes.ts";
import { addCounterparty } from "./counterparty.ts";
import { addPurpose, tidyLines } from "./sepa.ts";

const LINE_WIDTH = 65;
const TAG_WIDTH = ":86:".length;
// The German business code for "no structure".
const UNSTRUCTURED = /^999(?![\d.,])/;
const BARE_SEPA_TAGS = new RegExp(`^(?:\\d{3})? ?(?=${SEPA_TAG.source})`);
const LABELLED_NAME = /\bNAAM: ?(\S+(?: (?!\S{1,20}:)\S+)*)/i;
const LABELLED_IBAN = /\b(?:IBAN|REK): ?([A-Z]{2}\d\d[A-Z\d]{11,30})/i;

/** Reads a :86: field of plain lines. */
export function addFreeText(row: Transaction, information: string): void {
  if (BARE_SEPA_TAGS.test(information)) {
    addPurpose(row, information.replace(BARE_SEPA_TAGS, "").replaceAll("\n", ""));
    return;
  }
  const text = tidyLines(unwrap(information).replace(UNSTRUCTURED, ""));
  row.purpose = text || undefined;
  row.payee ??= LABELLED_NAME.exec(text)?.[1];
  addCounterparty(row, LABELLED_IBAN.exec(text)?.[1]);
}

/** A full line goes on in the next one, unless padding fills it. Some banks count the tag as part of the first. */
function unwrap(text: string): string {
  const lines = text.split("\n").map((line, index) => {
    const isFull = line.length === LINE_WIDTH || (index === 0 && line.length === LINE_WIDTH - TAG_WIDTH);
    return isFull && !line.endsWith("  ") ? line : `${line}\n`;
  });
  return lines.join("");
}

/** Reads an :NS: field. Each line starts with a number: 01 to 14 the purpose, 15 and 16 the name, 17 the type. */
export function addNonSwift(row: Transaction, text: string): void {
  const lines = text.split("\n");
  const numbered = (from: string, to: string): string[] =>
    lines.filter((line) => line.slice(0, 2) >= from && line.slice(0, 2) <= to).map((line) => line.slice(2));
  row.purpose ??= tidyLines(numbered("01", "14").join("\n")) || undefined;
  row.payee ??= numbered("15", "16").join("").trim() || undefined;
  row.type ??= numbered("17", "17")[0]?.trim() || undefined;
}
