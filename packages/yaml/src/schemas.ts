import { quote } from "@banking-tool/sdk";
import * as v from "valibot";
import { looseKey, QUOTE_IT } from "./read.ts";

type Schema<Value> = v.GenericSchema<unknown, Value>;

const KEYS_WITH_VALUES = 'must be made of "key: value" lines.';

/** Nothing written is the empty text. */
export const text: Schema<string> = v.nullable(v.string(`must be one text. ${QUOTE_IT}`), "");

/** A text that `read` understands. `wanted` ends the sentence "… must be". */
export function textAs<Value>(
  read: (text: string) => Value | undefined,
  wanted: string,
  advice?: string,
): Schema<Value> {
  return v.pipe(
    text,
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      const value = read(dataset.value);
      if (value === undefined)
        addIssue({ message: `must be ${wanted}, not ${quote(dataset.value)}.${advice ? ` ${advice}` : ""}` });
      return value ?? NEVER;
    }),
  );
}

export const flag: Schema<boolean> = textAs(
  (word) => (/^(true|false|yes|no)$/i.test(word) ? /^[ty]/i.test(word) : undefined),
  "true or false",
);

/** One of these words, in any case. */
export function choice<const Word extends string>(words: readonly Word[]): Schema<Word> {
  return textAs(
    (given) => words.find((word) => word.toLowerCase() === given.toLowerCase()),
    "a known word",
    `Choose one of: ${words.join(", ")}.`,
  );
}

/** One value stands for a list of one, and nothing for an empty list. */
export function listOf<Item>(item: Schema<Item>): Schema<Item[]> {
  return v.pipe(
    v.unknown(),
    v.transform((value) => (Array.isArray(value) ? value : value === null ? [] : [value])),
    v.array(item),
  );
}

const anyMap = v.pipe(
  v.nullable(v.unknown(), {}),
  v.custom<Record<string, unknown>>((value) => typeof value === "object" && !Array.isArray(value), KEYS_WITH_VALUES),
);

/** Keys of the user's choice. */
export function mapOf<Value>(value: Schema<Value>): Schema<Record<string, Value>> {
  return v.pipe(anyMap, v.record(v.string(), value));
}

/** These keys and no others. `synonyms` are words that people write for them, for the hint. */
export function fields<const Entries extends v.ObjectEntries>(
  entries: Entries,
  synonyms: Readonly<Record<string, string>> = {},
): Schema<v.InferOutput<v.StrictObjectSchema<Entries, undefined>>> {
  const known = Object.keys(entries);
  const message = ({ input }: v.StrictObjectIssue): string => {
    if (typeof input !== "string") return "is missing.";
    const word = input.toLowerCase();
    const near = nearest(Object.hasOwn(synonyms, word) ? (synonyms[word] ?? word) : word, known);
    return `is not a key here.${near ? ` Did you mean ${quote(near)}?` : ""} Choose one of: ${known.join(", ")}.`;
  };
  return v.pipe(anyMap, v.strictObject(entries, message));
}

/** Like `fields`, but `date_order` and `Date-Order` are `dateOrder` too. */
export function looseFields<const Entries extends v.ObjectEntries>(
  entries: Entries,
): ReturnType<typeof fields<Entries>> {
  const known = new Map(Object.keys(entries).map((key) => [looseKey(key), key]));
  const respelled = (map: Record<string, unknown>): unknown =>
    Object.fromEntries(Object.entries(map).map(([key, value]) => [known.get(looseKey(key)) ?? key, value]));
  return v.pipe(anyMap, v.transform(respelled), fields(entries));
}

function nearest(word: string, known: readonly string[]): string | undefined {
  const distance = (key: string): number => editDistance(word, key.toLowerCase());
  const [best] = known.toSorted((a, b) => distance(a) - distance(b));
  return best && distance(best) <= 2 ? best : known.find((key) => word.includes(key));
}

function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const [i, letter] of [...from].entries()) {
    const next = [i + 1];
    for (const [j, other] of [...to].entries()) {
      next.push(Math.min((row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1, (row[j] ?? 0) + (letter === other ? 0 : 1)));
    }
    row = next;
  }
  return row.at(-1) ?? 0;
}
