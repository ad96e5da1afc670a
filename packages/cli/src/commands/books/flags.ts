import type { Amount, BooksQuery, RulesOptions } from "@banking-tool/client";
import { InvalidArgumentError, Option } from "commander";
import {
  amountOption,
  currencyOption,
  type RangeOptions,
  rangeOptions,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import type { Session } from "../../session.ts";

export function rulesOption(): Option {
  return new Option("--rules <file>", "a rules file (for the history, in place of rules.yaml in the data folder)");
}

export function rulesOf(session: Session, { rules }: { rules?: string }): RulesOptions {
  return { rules, warn: (message) => session.messages.warn(message) };
}

export function inOption(description: string): Option {
  return new Option("--in <currency>", description).argParser((text): string => {
    if (!/^[A-Za-z]{3}$/.test(text)) throw new InvalidArgumentError("Write a code of three letters, such as EUR.");
    return text.toUpperCase();
  });
}

export interface ScopeOptions extends SelectorOptions, RangeOptions {
  rules?: string;
}

export function scopeOptions(): Option[] {
  return [rulesOption(), ...rangeOptions(), ...selectorOptions()];
}

export function scopeOf(session: Session, options: ScopeOptions): BooksQuery {
  return { accounts: selectorOf(options), from: options.fromdate, to: options.todate, ...rulesOf(session, options) };
}

export interface QueryOptions
  extends ScopeOptions,
    Pick<BooksQuery, "text" | "payee" | "category" | "tag" | "currency" | "amount"> {
  min?: Amount;
  max?: Amount;
}

/** The flags that pick rows for a report or a search. */
export function queryOptions(): Option[] {
  const filters = [
    new Option("--text <text>", "anywhere in the payee, purpose, note, cheque number or a batch's details"),
    new Option("--payee <text>", "anywhere in the payee"),
    new Option("--category <text>", "anywhere in the category"),
    new Option("--tag <tag>", "with this tag"),
    currencyOption("in this currency"),
    amountOption("--amount <amount>", "this amount; without a minus, in or out"),
    amountOption("--min <amount>", "at least this; money out is negative"),
    amountOption("--max <amount>", "at most this"),
    ...rangeOptions(),
  ];
  return [rulesOption(), ...filters.map((option) => option.helpGroup("Selecting rows:")), ...selectorOptions()];
}

export function queryOf(session: Session, options: QueryOptions): BooksQuery {
  const { text, payee, category, tag, currency, amount, min: minAmount, max: maxAmount } = options;
  return { text, payee, category, tag, currency, amount, minAmount, maxAmount, ...scopeOf(session, options) };
}
