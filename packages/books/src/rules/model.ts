import type { AccountDetails, Amount, Day, Transaction } from "@banking-tool/sdk";
import type { LotMethod } from "../investments/lots.ts";

export const TEXT_FIELDS = ["payee", "purpose", "text", "category", "note", "type"] as const;
export const EXACT_FIELDS = ["account", "iban", "check", "currency"] as const;
export const CLEARABLE = ["payee", "purpose", "note", "category", "flag", "tags", "links"] as const;

export type MatchField = (typeof TEXT_FIELDS)[number] | (typeof EXACT_FIELDS)[number];

/** Both ends are included. */
export interface Range<Value> {
  low?: Value;
  high?: Value;
}

export interface Match {
  /** Each field must fit one of its patterns. */
  fields: { field: MatchField | "columns"; column?: string; patterns: (string | RegExp)[] }[];
  amount?: Range<Amount>;
  date?: Range<Day>;
}

/** One part of a split. With no amount, column or share, it takes the rest. */
export interface SplitPart {
  category: string;
  amount?: string;
  /** The column of the row's file that holds the amount. A minus before its name turns the sign. */
  column?: string;
  /** Of what the fixed amounts leave, such as `40%` or `1/3`. */
  share?: string;
}

/** What a rule does to a row. Null clears a field; tags and links are added to those there. */
export interface Changes {
  payee?: string | null;
  purpose?: string | null;
  note?: string | null;
  category?: string | null;
  flag?: string | null;
  tags?: string[] | null;
  links?: string[] | null;
  split?: SplitPart[];
  /** Leaves the row out of exports and reports. */
  skip?: boolean;
  /** Says that the row is, or is not, a transfer between the user's own accounts. */
  transfer?: boolean;
}

/** How messages and the dry run name a rule. */
export interface RuleName {
  line: number;
  name?: string;
}

export interface Rule extends RuleName {
  match: Match;
  /** Applied in turn. Their texts may hold `$1` and `$<name>`. */
  changes: Changes[];
  /** No later rule sees the row. */
  stop: boolean;
}

export interface AccountRule {
  /** An account's number, IBAN or alias. */
  key: string;
  name?: string;
  opening?: Amount;
  lots?: LotMethod;
}

/** The default export of a rules file's `module`. It sees each row after the rules. */
export type RuleFunction = (
  row: Readonly<Transaction>,
  account: Readonly<AccountDetails>,
) => Changes | undefined | Promise<Changes | undefined>;

export interface Rules {
  file: string;
  accounts: AccountRule[];
  rules: Rule[];
  /** Rows get their cleaned payees once the rules have run. */
  cleanPayees: boolean;
  /** `run` is set by whoever loads the module. */
  module?: RuleName & { path: string; run?: RuleFunction };
}
