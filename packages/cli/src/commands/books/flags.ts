import type { Amount, BooksQuery, RulesOptions } from "@banking-tool/client";
import { Option } from "commander";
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

export interface QueryOptions
  extends SelectorOptions,
    RangeOptions,
    Pick<BooksQuery, "text" | "payee" | "category" | "tag" | "currency" | "amount" | "rules"> {
  min?: Amount;
  max?: Amount;
}

/** The flags that pick rows for a report or a search. */
export function queryOptions(): Option[] {
  const filters = [
    new Option("--text <text>", "anywhere in the payee, purpose, note or cheque number"),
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
  const {
    text,
    payee,
    category,
    tag,
    currency,
    amount,
    min: minAmount,
    max: maxAmount,
    fromdate: from,
    todate: to,
  } = options;
  return {
    text,
    payee,
    category,
    tag,
    currency,
    amount,
    minAmount,
    maxAmount,
    from,
    to,
    accounts: selectorOf(options),
    ...rulesOf(session, options),
  };
}
