import { ACCOUNT_TYPES, encodeText, type FormatError, isBankingError, quote } from "@banking-tool/sdk";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import { MAX_COLUMNS } from "../grid/grid.ts";
import { FIELDS } from "./fields.ts";
import {
  type ColumnRef,
  type Filter,
  type FixedValues,
  isMeaning,
  MEANINGS,
  type Profile,
  profileError,
} from "./profile.ts";

const SEPARATOR_NAMES: Record<string, string> = { tab: "\t", comma: ",", semicolon: ";", space: " " };
const FIXED_KEYS = [
  "accountNumber",
  "iban",
  "bankCode",
  "name",
  "bankName",
  "type",
  "currency",
  "payee",
  "category",
] as const;

const KEYS = {
  description: (value) => ({ description: value.text() }),
  header: (value) => ({ header: value.texts() }),
  separator: (value) => ({ separator: readSeparator(value) }),
  encoding: (value) => ({ encoding: readEncoding(value) }),
  sheet: (value) => ({ sheet: value.text() }),
  columns: (value) => ({
    columns: Object.fromEntries(value.entries(FIELDS).map(([field, refs]) => [field, refs.list().map(readColumn)])),
  }),
  dateOrder: (value) => ({ dateOrder: value.choice(["dmy", "mdy", "ymd"]) }),
  decimal: (value) => ({ decimal: /point|\./.test(value.choice(["point", "comma"], [".", ","])) ? "." : "," }),
  invert: (value) => ({ invert: value.choice(["true", "false"]) === "true" }),
  cents: (value) => ({ cents: value.choice(["true", "false"]) === "true" }),
  ifOpen: (value) => ({ ifOpen: value.choice(["true", "false"]) === "true" }),
  words: (value) => ({ words: Object.fromEntries(value.pairs().map(readWord)) }),
  moneyIn: (value) => ({ moneyIn: value.texts() }),
  moneyOut: (value) => ({ moneyOut: value.texts() }),
  fixed: (value) => ({ fixed: readFixed(value) }),
  rows: (value) => ({
    rows: Object.fromEntries(value.entries(["from", "to"]).map(([key, line]) => [key, line.integer()])),
  }),
  skip: (value) => ({ skip: readFilters(value) }),
  only: (value) => ({ only: readFilters(value) }),
} satisfies Record<string, (value: Value) => Partial<Profile>>;

export function parseYamlProfile(text: string, name: string, file: string): Profile {
  const lines = new LineCounter();
  const document = parseYaml(text, lines, file);
  const [error] = document.errors;
  if (error) {
    const reason = `${error.message}. Put quotes around a value with a colon, comma, # or * in it.`;
    throw profileError(reason, file, lines.linePos(error.pos[0]).line);
  }
  const root = new Value(document.contents, "a profile", { file, lines, line: 1 });
  const profile: Profile = { name, file };
  for (const [key, value] of root.entries(Object.keys(KEYS) as (keyof typeof KEYS)[]))
    Object.assign(profile, KEYS[key](value));
  return profile;
}

function parseYaml(text: string, lineCounter: LineCounter, file: string): Document {
  try {
    // In the failsafe schema every value is text, so that 0012 stays 0012.
    return parseDocument(text, { schema: "failsafe", lineCounter, prettyErrors: false });
  } catch (error) {
    throw error instanceof RangeError ? profileError("values are nested too deeply.", file, 1) : error;
  }
}

interface Place {
  file: string;
  lines: LineCounter;
  line: number;
}

/** A node of the document that knows its key and line, for messages. */
class Value {
  readonly line: number;
  private readonly node: unknown;
  private readonly key: string;
  private readonly place: Place;

  constructor(node: unknown, key: string, place: Place) {
    this.node = node;
    this.key = key;
    this.line = isNode(node) && node.range ? place.lines.linePos(node.range[0]).line : place.line;
    this.place = { ...place, line: this.line };
  }

  error(reason: string): FormatError {
    return profileError(reason, this.place.file, this.line);
  }

  text(): string {
    if (isScalar(this.node)) return String(this.node.value ?? "");
    throw this.error(`${this.key} takes one value. Put quotes around it if it has a colon or brackets.`);
  }

  integer(): number {
    if (/^-?[1-9]\d{0,8}$/.test(this.text())) return Number(this.text());
    throw this.error(`${this.key} must be a line's number, such as 12.`);
  }

  choice<Choice extends string>(choices: readonly Choice[], alsoTaken: readonly Choice[] = []): Choice {
    const found = [...choices, ...alsoTaken].find((choice) => choice === this.text().toLowerCase());
    if (found) return found;
    throw this.error(`${this.key} cannot be ${quote(this.text())}. Choose one of: ${choices.join(", ")}.`);
  }

  /** A single value counts as a list of one. */
  list(): Value[] {
    return isSeq(this.node) ? this.node.items.map((item) => new Value(item, this.key, this.place)) : [this];
  }

  texts(): string[] {
    return this.list().map((item) => item.text());
  }

  pairs(): [Value, Value][] {
    if (!isMap(this.node)) throw this.error(`${this.key} must be made of "key: value" lines.`);
    return this.node.items.map((pair) => {
      const key = new Value(pair.key, "a key", this.place);
      return [key, new Value(pair.value, key.text(), key.place)];
    });
  }

  entries<Key extends string>(known: readonly Key[]): [Key, Value][] {
    const plain = (text: string): string => text.replace(/[-_ ]/g, "").toLowerCase();
    return this.pairs().map(([key, value]) => {
      const found = known.find((name) => plain(name) === plain(key.text()));
      if (found) return [found, value];
      throw key.error(`${quote(key.text())} is not a key of ${this.key}. Choose one of: ${known.join(", ")}.`);
    });
  }
}

function readSeparator(value: Value): string {
  const separator = SEPARATOR_NAMES[value.text().toLowerCase()] ?? value.text();
  if (separator.length === 1 && !/["\n]/.test(separator)) return separator;
  throw value.error('separator must be one character in quotes, such as ";", or the word tab.');
}

function readEncoding(value: Value): string {
  try {
    encodeText("", value.text());
    return value.text();
  } catch (error) {
    throw isBankingError(error) ? value.error(error.message) : error;
  }
}

function readColumn(value: Value): ColumnRef {
  const name = value.text();
  if (name && !(/^\d+$/.test(name) && (Number(name) < 1 || Number(name) > MAX_COLUMNS)))
    return { name, line: value.line };
  throw value.error("a column is given by its name, or by its number from 1. Write [] for none.");
}

function readWord([word, meaning]: [Value, Value]): [string, string] {
  if (isMeaning(meaning.text())) return [word.text(), meaning.text()];
  throw meaning.error(`a word cannot mean ${quote(meaning.text())}. ${MEANINGS}`);
}

function readFilters(value: Value): Filter[] {
  return value.pairs().map(([column, patterns]) => ({ column: readColumn(column), patterns: patterns.texts() }));
}

function readFixed(value: Value): FixedValues {
  const fixed: FixedValues = {};
  for (const [key, entry] of value.entries(FIXED_KEYS)) {
    if (key === "type") fixed.type = entry.choice(ACCOUNT_TYPES);
    else if (key !== "currency") fixed[key] = entry.text();
    else if (/^[A-Z]{3}$/i.test(entry.text())) fixed.currency = entry.text().toUpperCase();
    else throw entry.error("currency must be a code of three letters, such as EUR.");
  }
  return fixed;
}
