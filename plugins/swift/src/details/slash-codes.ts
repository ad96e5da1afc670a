import { isNegative, type Transaction } from "@banking-tool/sdk";
import { addCounterparty } from "./counterparty.ts";
import { addFreeText } from "./free-text.ts";
import { addReference } from "./sepa.ts";

const CODES = [
  "TRTP|TRCD|REMI|CDTRREF|CDTRREFTP|ISSR|ISDT|PURP|RTRN|OCMT|CHGS|EXCH|NRTX|SWOC",
  "EREF|PREF|KREF|IREF|MARF|MREF|CSID|CRED",
  "CNTP|BENM|ORDP|ULTB|ULTC|ULTD|NAME|ADDR|ID|IBAN|BBAN|BIC|ACCW",
].join("|");
const CODE = new RegExp(`/(${CODES})(?=/)`);
const START = new RegExp(`^\\s{0,3}/(?:${CODES})/`);
const TEXT_CODE = /\/(?:REMI|NAME|CNTP|CDTRREF|NRTX)\//;
const PARTY = /^(?:BENM|ORDP|ULT.)$/;
const REMITTANCE_KIND = /^(?:USTD\/{1,2}|STRD\/\w{0,4}\/)/;

/** Reads a :86: field of `/CODE/value` pairs, as Dutch banks write it. False if it is not one. */
export function addSlashCodes(row: Transaction, information: string): boolean {
  const text = information.replaceAll("\n", "");
  if (!START.test(text)) return false;
  const values = splitCodes(text);
  for (const [code, value] of values) addReference(row, code, value);
  const [account, bank, name] = values.get("CNTP")?.split("/") ?? [];
  addCounterparty(row, account, bank);
  addCounterparty(row, values.get("IBAN") ?? values.get("BBAN"), values.get("BIC"));
  const parties = isNegative(row.amount) ? ["BENM", "NAME", "ORDP"] : ["ORDP", "NAME", "BENM"];
  const party = [name?.trim(), ...parties.map((code) => values.get(code))].find(Boolean);
  row.type = values.get("TRTP");
  if (values.has("RTRN")) row.returnReason = values.get("RTRN");
  if (!TEXT_CODE.test(text)) {
    // Other banks go on with plain lines or with codes of their own, which no value shows the end of.
    addFreeText(row, information);
    if (party && !party.includes("/")) row.payee = party;
    return true;
  }
  row.payee = party ?? row.payee;
  const remittance = values.get("REMI")?.replace(REMITTANCE_KIND, "").trim();
  row.purpose = remittance || (values.get("CDTRREF") ?? values.get("NRTX"));
  if (!row.payee) row.purpose ??= text.trim();
  return true;
}

/** The first value of each code. A name that follows a party's code is that party's value. */
function splitCodes(text: string): Map<string, string> {
  const parts = text.split(CODE);
  const values = new Map<string, string>();
  for (let index = 1; index < parts.length; index += 2) {
    const before = parts[index - 2] ?? "";
    const code = parts[index] === "NAME" && PARTY.test(before) ? before : (parts[index] ?? "");
    const value = parts[index + 1]?.slice(1).trim().replace(/\/$/, "");
    if (value && !values.has(code)) values.set(code, value);
  }
  return values;
}
