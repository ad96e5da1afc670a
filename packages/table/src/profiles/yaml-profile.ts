import { ACCOUNT_TYPES, encodeText, isBankingError } from "@banking-tool/sdk";
import { choice, flag, listOf, looseFields, mapOf, type Path, readYaml, text, textAs } from "@banking-tool/yaml";
import * as v from "valibot";
import { MAX_COLUMNS } from "../grid/grid.ts";
import { FIELDS } from "./fields.ts";
import { type Filter, isMeaning, type Profile } from "./profile.ts";

const SEPARATORS = new Map(Object.entries({ tab: "\t", comma: ",", semicolon: ";", space: " " }));
const MARKS = new Map(Object.entries({ point: ".", comma: ",", ".": ".", ",": "," } as const));

const optional = <Value>(schema: v.GenericSchema<unknown, Value>) => v.exactOptional(schema);
const each = <const Key extends string, Value>(keys: readonly Key[], schema: v.GenericSchema<unknown, Value>) =>
  Object.fromEntries(keys.map((key) => [key, optional(schema)])) as Record<Key, ReturnType<typeof optional<Value>>>;

const separator = textAs((given) => {
  const character = SEPARATORS.get(given.toLowerCase()) ?? given;
  return character.length === 1 && !/["\n]/.test(character) ? character : undefined;
}, 'one character in quotes, such as ";", or the word tab');

const column = textAs(
  (name) => (name && !(/^\d+$/.test(name) && (Number(name) < 1 || Number(name) > MAX_COLUMNS)) ? name : undefined),
  "a column's name, its number from 1, or [] for none",
);

const lineNumber = textAs(
  (given) => (/^-?[1-9]\d{0,8}$/.test(given) ? Number(given) : undefined),
  "a line's number, such as 12",
);
const currency = textAs(
  (code) => (/^[A-Z]{3}$/i.test(code) ? code.toUpperCase() : undefined),
  "a code of three letters, such as EUR",
);
const meaning = textAs(
  (given) => (isMeaning(given) ? given : undefined),
  "in, out, cashless, booked, pending, opening, skip or a currency's code",
);

const PROFILE = looseFields({
  description: optional(text),
  header: optional(listOf(text)),
  separator: optional(separator),
  encoding: optional(textAs(knownEncoding, "a known encoding", "Try utf-8 or windows-1252.")),
  columns: optional(looseFields(each(FIELDS, listOf(column)))),
  dateOrder: optional(choice(["dmy", "mdy", "ymd"])),
  decimal: optional(textAs((given) => MARKS.get(given.toLowerCase()), "point or comma")),
  sheet: optional(text),
  invert: optional(flag),
  cents: optional(flag),
  ifOpen: optional(flag),
  moneyIn: optional(listOf(text)),
  moneyOut: optional(listOf(text)),
  skip: optional(mapOf(listOf(text))),
  only: optional(mapOf(listOf(text))),
  words: optional(mapOf(meaning)),
  fixed: optional(
    looseFields({
      ...each(["accountNumber", "iban", "bankCode", "name", "bankName", "payee", "category"], text),
      type: optional(choice(ACCOUNT_TYPES)),
      currency: optional(currency),
    }),
  ),
  rows: optional(looseFields(each(["from", "to"], lineNumber))),
});

export function parseYamlProfile(source: string, name: string, file: string): Profile {
  const { value, lineOf } = readYaml(source, PROFILE, { file, code: "bad-profile" });
  const { columns, skip, only, ...rest } = value;
  const filters = (path: Path, patternsBy: Record<string, string[]>): Filter[] =>
    Object.entries(patternsBy).map(([name, patterns]) => ({
      column: { name, line: lineOf([...path, name]) },
      patterns,
    }));
  const refs = Object.entries(columns ?? {}).map(([field, names]) => [
    field,
    names.map((name, index) => ({ name, line: lineOf(["columns", field, index]) })),
  ]);
  return {
    name,
    file,
    ...rest,
    ...(columns && { columns: Object.fromEntries(refs) }),
    ...(skip && { skip: filters(["skip"], skip) }),
    ...(only && { only: filters(["only"], only) }),
  };
}

function knownEncoding(name: string): string | undefined {
  try {
    encodeText("", name);
    return name;
  } catch (error) {
    if (isBankingError(error)) return undefined;
    throw error;
  }
}
