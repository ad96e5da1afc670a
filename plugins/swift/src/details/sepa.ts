import type { Transaction } from "@banking-tool/sdk";
import { reference, SEPA_TAG } from "../codes.ts";
import { addCounterparty } from "./counterparty.ts";

type ReferenceKey = "endToEndId" | "batchId" | "mandateId" | "creditorId";

const REFERENCES = new Map<string, ReferenceKey>([
  ["EREF", "endToEndId"],
  ["KREF", "batchId"],
  ["PREF", "batchId"],
  ["MREF", "mandateId"],
  ["MARF", "mandateId"],
  ["CRED", "creditorId"],
  ["CSID", "creditorId"],
]);

// Remittance text, the parties behind the payer and payee, and the bank's remarks.
const TEXT_TAGS = new Set(["SVWZ", "ABWA", "ABWE", "MTLG"]);
const TAGS = new RegExp(`(${SEPA_TAG.source})`);
const LABELLED_REFERENCE = /\b(EREF|MREF|CRED): ?(\S+)/g;

/** Records the reference that a German or Dutch code stands for. The first one given stays. */
export function addReference(row: Transaction, code: string, text: string): void {
  const key = REFERENCES.get(code);
  const value = reference(text);
  if (key && value) row[key] ??= value;
}

/** Reads a German purpose, which may be divided by SEPA tags. A line feed stands where a subfield ended early. */
export function addPurpose(row: Transaction, text: string): void {
  const lines = TAGS.test(text) ? taggedLines(row, text) : [text];
  const purpose = lines.length === 1 && !text.includes("\n") ? lines[0]?.trim() : tidyLines(lines.join("\n"));
  if (!purpose) return;
  row.purpose = purpose;
  if (!purpose.includes(":")) return;
  // Cooperative banks write references into the text instead.
  for (const [, code = "", value = ""] of purpose.matchAll(LABELLED_REFERENCE)) addReference(row, code, value);
}

function taggedLines(row: Transaction, text: string): string[] {
  const [untagged = "", ...parts] = text.split(TAGS);
  const lines = [untagged];
  let inText = false;
  for (let index = 0; index < parts.length; index += 2) {
    const tag = parts[index] ?? "";
    const code = tag.slice(0, -1);
    const value = parts[index + 1] ?? "";
    // The payer writes the remittance text: a tag in the middle of it is just more text.
    if (inText && !TEXT_TAGS.has(code) && !parts[index - 1]?.endsWith("\n")) {
      lines.push(`${lines.pop()}${tag}${value.replaceAll("\n", "")}`);
      continue;
    }
    inText = TEXT_TAGS.has(code);
    lines.push(inText ? value.replaceAll("\n", "") : takeReference(row, code, value));
  }
  return lines;
}

/** Returns the untagged text after the reference. */
function takeReference(row: Transaction, code: string, text: string): string {
  const [value = "", ...rest] = text.split("\n");
  if (code === "IBAN") addCounterparty(row, value);
  else if (code === "BIC") addCounterparty(row, undefined, value);
  else addReference(row, code, value);
  return rest.join("\n");
}

/** Without padding and empty lines. */
export function tidyLines(text: string): string {
  const lines = text.split("\n").map((line) => line.trim());
  return lines.filter(Boolean).join("\n");
}
