import { isBankingError, toAmount } from "@banking-tool/sdk";
import { choice, fields, flag, listOf, mapOf, type Path, readYaml, text, textAs } from "@banking-tool/yaml";
import * as v from "valibot";
import { LOT_METHODS } from "../investments/lots.ts";
import { GROUP_REFERENCE } from "./match.ts";
import { type AccountRule, type Changes, CLEARABLE, type Rule, type Rules, type SplitPart } from "./model.ts";
import { groupsOf, isMap, matchSchema, SYNONYMS, summaryOf } from "./parse-match.ts";
import { checkSplit } from "./split.ts";

export const filled: v.GenericSchema<unknown, string> = v.pipe(text, v.nonEmpty("has no value."));

const clearable = v.optional(v.nullable(text));
const names = v.optional(
  v.pipe(
    listOf(text),
    v.transform((items) => (items.length > 0 ? items : null)),
  ),
);

export const partsSchema: v.GenericSchema<unknown, SplitPart[]> = listOf(
  fields({ category: filled, amount: v.optional(text), column: v.optional(filled), share: v.optional(text) }, SYNONYMS),
);

const setSchema = fields(
  {
    payee: clearable,
    purpose: clearable,
    note: clearable,
    category: clearable,
    flag: clearable,
    tags: names,
    links: names,
    transfer: v.optional(flag),
    skip: v.optional(flag),
    split: v.optional(partsSchema),
  },
  SYNONYMS,
);

const ruleSchema = fields(
  {
    match: v.nullish(matchSchema),
    set: v.optional(setSchema),
    clear: v.optional(listOf(choice(CLEARABLE))),
    split: v.optional(partsSchema),
    skip: v.optional(flag),
    stop: v.optional(flag),
    name: v.optional(text),
  },
  SYNONYMS,
);

const accountName = v.pipe(
  text,
  v.nonEmpty("has no name. Give one like Assets:Bank:Checking."),
  v.transform((name) => ({ name })),
);
const accountDetails = fields({
  name: v.optional(text),
  opening: v.optional(textAs(toAmount, "an amount like 1250.00")),
  lots: v.optional(choice(LOT_METHODS)),
});
const accountSchema = v.lazy(
  (input): v.GenericSchema<unknown, Omit<AccountRule, "key">> => (isMap(input) ? accountDetails : accountName),
);

const SCHEMA = fields(
  {
    rules: v.optional(listOf(ruleSchema)),
    accounts: v.optional(mapOf(accountSchema)),
    module: v.optional(text),
    cleanPayees: v.optional(flag),
  },
  SYNONYMS,
);

/** Throws a `FormatError` with the line of the first mistake and its likely fix. */
export function parseRules(source: string, file: string): Rules {
  const { value, lineOf, error } = readYaml(source, SCHEMA, { file, code: "bad-rules" });
  const { rules = [], accounts = {}, module, cleanPayees = false } = value;
  return {
    file,
    accounts: Object.entries(accounts).map(([key, account]) => ({ key, ...account, name: account.name || undefined })),
    rules: rules.map((written, index) => {
      const fail = (path: Path, reason: string): never => {
        throw error(["rules", index, ...path], reason);
      };
      return { ...ruleOf(written, fail), line: lineOf(["rules", index]) };
    }),
    cleanPayees,
    module: module ? { path: module, name: "module", line: lineOf(["module"]) } : undefined,
  };
}

type Fail = (path: Path, reason: string) => never;

function ruleOf(written: v.InferOutput<typeof ruleSchema>, fail: Fail): Omit<Rule, "line"> {
  const { match, set = {}, clear = [], split, skip, stop = false, name } = written;
  if (!match) return fail([], 'this rule has no match. Add "match: { payee: ... }", or "match: {}" for every row.');
  const groups = groupsOf(match);
  checkGroups(set, ["set"], groups, fail);
  checkGroups(split, ["split"], groups, fail);
  checkParts(set.split, ["set", "split", 0], fail);
  checkParts(split, ["split", 0], fail);
  const changes: Changes[] = [
    Object.fromEntries(clear.map((field) => [field, null])),
    set,
    split ? { split } : {},
    skip === undefined ? {} : { skip },
  ].filter((each) => Object.keys(each).length > 0);
  if (changes.length === 0 && !stop) {
    fail([], 'this rule does nothing. Add "set: { category: ... }" under "match", with no "-" before it.');
  }
  return { name: name ?? summaryOf(match), match, changes, stop };
}

/** Each `$1` and `$<name>` in a value's texts must be captured. */
function checkGroups(value: unknown, path: Path, groups: ReadonlySet<string>, fail: Fail): void {
  if (typeof value !== "string") {
    for (const [key, inner] of Object.entries(value ?? {})) {
      if (key !== "column") checkGroups(inner, [...path, Array.isArray(value) ? Number(key) : key], groups, fail);
    }
    return;
  }
  for (const [reference, number, name] of value.matchAll(GROUP_REFERENCE)) {
    const group = number ?? name;
    if (group === undefined || groups.has(group)) continue;
    const advice = "Put (brackets) in a /regular expression/, or write $$ for a dollar sign.";
    fail(path, `the match captures no ${reference}. ${advice}`);
  }
}

function checkParts(parts: readonly SplitPart[] | undefined, path: Path, fail: Fail): void {
  try {
    if (parts) checkSplit(parts);
  } catch (error) {
    if (isBankingError(error)) fail(path, error.message);
    throw error;
  }
}
