import { type Group, parseGwenDb } from "@banking-tool/gwen-db";
import { isFormatError, LIMITS, quote } from "@banking-tool/sdk";
import type { DecimalMark } from "../cells/amounts.ts";
import type { DateOrder } from "../cells/dates.ts";
import { LONGEST_DATE } from "../cells/dates.ts";
import { MAX_COLUMNS } from "../grid/grid.ts";
import { type ConfColumn, type ConfLayout, confTable, leavesOf } from "./conf-table.ts";
import type { Field } from "./fields.ts";
import { type Profile, profileError } from "./profile.ts";

/** Our field for each of AqBanking's, in small letters. */
const FIELD_OF: Record<string, Field> = {
  date: "date",
  valutadate: "valueDate",
  value: "amount",
  "value/value": "amount",
  "valuein/value": "credit",
  "valueout/value": "debit",
  "value/currency": "currency",
  "valuein/currency": "currency",
  "valueout/currency": "currency",
  remotename: "payee",
  purpose: "purpose",
  category: "category",
  transactiontext: "type",
  type: "status",
  fiid: "id",
  customerreference: "reference",
  bankreference: "reference",
  endtoendreference: "endToEndId",
  mandateid: "mandateId",
  creditorschemeid: "creditorId",
  remoteiban: "counterpartyAccount",
  remoteaccountnumber: "counterpartyAccount",
  remotebic: "counterpartyBank",
  remotebankcode: "counterpartyBank",
  localiban: "account",
  localaccountnumber: "account",
  localbankcode: "bankCode",
  localname: "owner",
};

/** The profiles in an AqBanking file: one that is bare, or several in groups. */
export function parseConfProfiles(text: string, stem: string, file: string): Profile[] {
  let root: Group;
  try {
    root = parseGwenDb(text);
  } catch (error) {
    throw isFormatError(error) ? profileError(error.reason, file, error.line) : error;
  }
  const holders = (group: Group): Group[] => (group.group("params") ? [group] : group.children.flatMap(holders));
  const profiles = holders(root).map((group) => toProfile(group, group.text("name") ?? (group.name || stem), file));
  if (profiles.length > 0) return profiles;
  throw profileError('there is no "params { ... }" group, so this is no CSV profile of AqBanking.', file, 1);
}

function toProfile(group: Group, name: string, file: string): Profile {
  const layout = readLayout(group, file);
  const leaves = leavesOf(layout.columns).map(({ field }) => field.replace(/\[\d+\]$/, "").toLowerCase());
  const columns: Profile["columns"] = {};
  leaves.forEach((leaf, index) => {
    const field = fieldFor(leaf, group, layout);
    if (field) columns[field] = [...(columns[field] ?? []), { name: String(index + 1) }];
  });
  const lacksMoney = !columns.amount && !columns.debit && !columns.credit;
  const { signs } = layout;
  return {
    name,
    file,
    description: group.text("shortDescr"),
    columns,
    complete: true,
    invert: false,
    dateOrder: orderOf(layout.dateFormat),
    decimal: decimalOf(group),
    // The table's reader turns the sign column into these two words.
    ...(signs && { moneyIn: ["in"], moneyOut: ["out"] }),
    readTable(text) {
      if (!lacksMoney && (columns.date || columns.valueDate)) return confTable(text, layout);
      throw profileError(
        'to import, the columns must include "date" or "valutaDate", and "value/value".',
        file,
        group.line || 1,
      );
    },
    conf: layout,
  };
}

function fieldFor(name: string, group: Group, { signs }: ConfLayout): Field | undefined {
  if (name === signs?.field) return "direction";
  if (isOn(group, "switchLocalRemote", false)) {
    // One name is the sender's and the other the recipient's, so the sign tells which is the other party.
    const [payer, payee] = isOn(group, "switchOnNegative", true)
      ? ["remotename", "localname"]
      : ["localname", "remotename"];
    if (name === payer || name === payee) return name === payer ? "payer" : "payee";
  }
  return Object.hasOwn(FIELD_OF, name) ? FIELD_OF[name] : undefined;
}

function readLayout(group: Group, file: string): ConfLayout {
  const params = group.group("params") ?? group;
  const columns = params.group("columns");
  if (!columns) throw profileError('"params" has no "columns { ... }" group.', file, params.line);
  const title = isOn(params, "title", true);
  const signs = {
    field: (group.text("posNegFieldName") ?? "posNeg").toLowerCase(),
    positive: group.values("positiveValues"),
    negative: group.values("negativeValues"),
    positiveByDefault: isOn(group, "defaultIsPositive", true),
  };
  return {
    columns: readColumns(columns, file),
    separator: readDelimiter(params, file),
    quote: isOn(params, "quote", true),
    title,
    skippedLines: (Number.parseInt(params.text("ignoreLines") ?? "", 10) || 0) + (title ? 1 : 0),
    widths: isOn(params, "fixedWidth", false) ? readWidths(params, file) : undefined,
    dateFormat: readDateFormat(group, file),
    rational: group.text("valueFormat")?.toLowerCase() === "rational",
    decimal: decimalOf(group),
    signs: isOn(group, "usePosNegField", false) ? signs : undefined,
  };
}

/** By position; a gap in the numbering is a column that is not read. */
function readColumns(group: Group, file: string): ConfColumn[] {
  const numbered = new Map<number, ConfColumn>();
  for (const [key, { values }] of group.variables) numbered.set(Number(key), { field: values[0]?.trim() ?? "" });
  for (const child of group.children) {
    numbered.set(Number(child.name), {
      field: "",
      separator: readDelimiter(child, file),
      parts: readColumns(child, file),
    });
  }
  const count = Math.max(0, ...[...numbered.keys()].filter(Number.isInteger));
  if (count > MAX_COLUMNS) throw profileError(`columns are numbered from 1 to ${MAX_COLUMNS}.`, file, group.line);
  return Array.from({ length: count }, (_, index) => numbered.get(index + 1) ?? { field: "" });
}

function readDateFormat(group: Group, file: string): string {
  const format = group.text("dateFormat")?.trim() ?? "YYYY/MM/DD";
  if (format.length <= LONGEST_DATE) return format;
  throw profileError(`dateFormat has ${LONGEST_DATE} characters at most.`, file, group.line);
}

function readWidths(params: Group, file: string): number[] {
  const widths = params.values("width").map(Number);
  const fits = widths.every((width) => Number.isInteger(width) && width >= 0);
  if (fits && widths.reduce((sum, width) => sum + width, 0) <= LIMITS.fieldLength) return widths;
  throw profileError(`widths are whole numbers that add up to ${LIMITS.fieldLength} at most.`, file, params.line);
}

function readDelimiter(group: Group, file: string): string {
  const text = group.text("delimiter") ?? ";";
  const delimiter = { TAB: "\t", SPACE: " " }[text.trim().toUpperCase()] ?? (text.trim() || text);
  if (delimiter.length === 1) return delimiter;
  throw profileError(`the delimiter ${quote(text)} must be one character, TAB or SPACE.`, file, group.line);
}

function isOn(group: Group, key: string, byDefault: boolean): boolean {
  const text = group.text(key);
  return text === undefined ? byDefault : Number.parseInt(text, 10) !== 0;
}

function orderOf(format: string): DateOrder {
  return /^[^DM]*Y/.test(format) ? "ymd" : /^[^D]*M/.test(format) ? "mdy" : "dmy";
}

function decimalOf(group: Group): DecimalMark | undefined {
  const [decimal, thousands] = [group.text("commaDecimal"), group.text("commaThousands")];
  if (decimal === "," || decimal === ".") return decimal;
  return thousands === "." ? "," : thousands === "," ? "." : undefined;
}
