import { FormatError, LIMITS } from "@banking-tool/sdk";

/** One line of a record: a letter, in capitals here, and its text. */
export interface Field {
  code: string;
  value: string;
  line: number;
}

/** `other` is a list of categories, classes, prices or templates, none of which is money. */
export type Section = "transactions" | "investments" | "accounts" | "securities" | "other";

export interface Heading {
  kind: "heading";
  /** In small letters without spaces, such as `type:ccard`. */
  name: string;
}

export interface QifRecord {
  kind: "record";
  section: Section;
  fields: Field[];
  line: number;
  /** `mid-line` when the text ends without even a line end. */
  end: "closed" | "open" | "mid-line";
}

/** Tells the user something about the record that is being read. */
export type Warn = (message: string) => void;

export const INVESTMENT_TYPE = /^(invst|invest|port|401|mutual)/i;

const RECORD_FIELDS = 100_000;
const OTHER_LIST = /^type:(cat|class|tag|memori[sz]ed|prices|budget|template|invitem|payee)/;

/** The headings and the records that are not empty, one by one. */
export function* readRecords(text: string): Generator<Heading | QifRecord> {
  let section: Section = "transactions";
  let fields: Field[] = [];
  let hasHeading = false;
  let accountType = "";
  function* flush(end: QifRecord["end"]): Generator<QifRecord> {
    // An account's T is its type. With an amount there, the heading before the transactions is missing.
    if (section === "accounts" && fields.some(isAmountLine)) section = registerOf(accountType);
    if (section === "accounts") accountType = fields.find(({ code }) => code === "T")?.value ?? accountType;
    if (fields[0]) yield { kind: "record", section, fields, line: fields[0].line, end };
    fields = [];
  }
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end - start > LIMITS.fieldLength) throw tooLong(`a line has more than ${LIMITS.fieldLength} characters`, line);
    const content = text.slice(start, end).trim();
    start = end + 1;
    if (content.startsWith("^")) yield* flush("closed");
    else if (/^!\s*(type|account|option|clear)/i.test(content)) {
      // A title above the first heading is no record.
      if (!hasHeading && !fields.some(({ value }) => /^[-+]?\d/.test(value))) fields = [];
      hasHeading = true;
      yield* flush("open");
      const name = headingName(content);
      section = sectionAfter(name) ?? section;
      yield { kind: "heading", name };
    } else if (/^[a-z$%/]/i.test(content)) {
      fields.push({ code: content.charAt(0).toUpperCase(), value: content.slice(1).trim(), line });
      if (fields.length > RECORD_FIELDS) throw tooLong(`a record has more than ${RECORD_FIELDS} lines`, line);
    }
  }
  yield* flush(text.endsWith("\n") ? "open" : "mid-line");
}

export function isAmountLine({ code, value }: Field): boolean {
  return code === "T" && /^[-+($€£\s]*\d[\d\s.,'$€£)-]*$/.test(value);
}

/** A type that is not known holds transactions: some programs translate its name. */
function sectionAfter(heading: string): Section | undefined {
  if (heading.startsWith("account")) return "accounts";
  if (!heading.startsWith("type")) return undefined;
  if (heading.startsWith("type:security")) return "securities";
  return OTHER_LIST.test(heading) ? "other" : registerOf(heading.slice("type:".length));
}

function registerOf(accountType: string): Section {
  return INVESTMENT_TYPE.test(accountType) ? "investments" : "transactions";
}

/** Some banks leave out the colon of `!Type:Bank`. */
function headingName(line: string): string {
  const name = line.slice(1).replace(/\s/g, "").toLowerCase();
  return name.replace(/^type:?/, "type:");
}

function tooLong(reason: string, line: number): FormatError {
  return new FormatError("limit-exceeded", reason, { line });
}

/** The first field with this code that has a value. */
export function fieldOf(record: QifRecord, code: string): Field | undefined {
  return record.fields.find((field) => field.code === code && field.value !== "");
}

export function textOf(record: QifRecord, code: string): string | undefined {
  return fieldOf(record, code)?.value;
}

/** Every line with this code, as one text. */
export function linesOf(record: QifRecord, code: string): string | undefined {
  const lines = record.fields.filter((field) => field.code === code && field.value !== "");
  return lines.map((field) => field.value).join("\n") || undefined;
}
