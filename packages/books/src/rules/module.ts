import { BankingError, detailsOf, messageOf, quote } from "@banking-tool/sdk";
import type { Line, OwnAccount } from "../lines.ts";
import { applyChanges, type Complain } from "./apply.ts";
import type { Changes, Rules } from "./model.ts";

type Expected = readonly [description: string, test: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === "string";
const isPart = (part: Record<string, unknown> | null): boolean =>
  isText(part?.category) && ["amount", "column", "share"].every((key) => isText(part?.[key] ?? ""));

const TEXT: Expected = ["a string or null", (value) => value === null || isText(value)];
const LIST: Expected = [
  "an array of strings",
  (value) => value === null || (Array.isArray(value) && value.every(isText)),
];
const SWITCH: Expected = ["true or false", (value) => typeof value === "boolean"];

const EXPECTED: Record<keyof Changes, Expected> = {
  payee: TEXT,
  purpose: TEXT,
  note: TEXT,
  category: TEXT,
  flag: TEXT,
  tags: LIST,
  links: LIST,
  split: [
    "an array of { category, amount, column or share }, all strings",
    (value) => Array.isArray(value) && value.every(isPart),
  ],
  skip: SWITCH,
  transfer: SWITCH,
};

/** Lets the user's own function change the line. It gets a frozen copy, and so cannot touch dates or amounts. */
export async function runModule(
  module: Rules["module"],
  line: Line,
  account: OwnAccount,
  complain: Complain,
): Promise<void> {
  if (!module?.run) return;
  const row = Object.freeze(structuredClone(line.row));
  try {
    const result: unknown = await module.run(row, detailsOf(account.statement));
    if (!result) return;
    applyChanges(line, account, changesIn(result, row), module, complain);
    line.hits = [...line.hits, module];
  } catch (error) {
    const message = `${module.path} failed on the row of ${row.date} for ${row.amount}: ${messageOf(error)}`;
    throw new BankingError("rules-module-failed", message, { cause: error });
  }
}

/** A function may well return the whole row with something added: only what differs counts. */
function changesIn(result: unknown, row: object): Changes {
  if (typeof result !== "object" || result === null)
    throw new TypeError("it must return an object of changes, or nothing");
  const before = new Map(Object.entries(row));
  const changed = Object.entries(result).filter(([key, value]) => value !== undefined && value !== before.get(key));
  for (const [key, value] of changed) {
    if (!Object.hasOwn(EXPECTED, key)) {
      throw new TypeError(`it cannot set ${quote(key)}, only ${Object.keys(EXPECTED).join(", ")}`);
    }
    const [description, test] = EXPECTED[key as keyof Changes];
    if (!test(value)) throw new TypeError(`${key} must be ${description}`);
  }
  return Object.fromEntries(changed);
}
