import { type AccountDetails, compareDays, detailsOf, type Transaction, UsageError } from "@banking-tool/sdk";
import type { Layered } from "../layered.ts";
import type { Line, Register } from "../lines.ts";
import { namesAccount } from "./match.ts";
import type { RuleName, Rules } from "./model.ts";

/** A row as the books have it, with the rules that hit it. */
export interface TracedRow {
  account: AccountDetails;
  row: Transaction;
  /** The bank's own text. */
  original: Transaction;
  rules: RuleName[];
  skipped: boolean;
}

/** A dry run of a rules file. */
export interface RuleTrace {
  file: string;
  rows: TracedRow[];
  /** The rules that hit no row. */
  unused: RuleName[];
  /** The keys under `accounts` that name no account. */
  unknownAccounts: string[];
}

const nameOf = ({ line, name }: RuleName): RuleName => ({ line, name });

/** In order of date. */
function tracedRows(registers: readonly Register[], keeps: (line: Line) => boolean): TracedRow[] {
  const hits = registers.flatMap(({ statement, lines }) => {
    const account = detailsOf(statement);
    return lines.filter(keeps).map(({ row, original, hits, skip }) => ({
      account,
      row,
      original,
      rules: hits.map(nameOf),
      skipped: skip ?? false,
    }));
  });
  return hits.sort((a, b) => compareDays(a.row.date, b.row.date));
}

function unusedRules(rules: Rules, registers: readonly Register[]): RuleName[] {
  const used = new Set(registers.flatMap(({ lines }) => lines.flatMap(({ hits }) => hits)));
  return [...rules.rules, ...(rules.module ? [rules.module] : [])].filter((rule) => !used.has(rule)).map(nameOf);
}

/** The keys under `accounts` that name none of these. */
export function unknownAccounts({ rules, registers }: Layered): string[] {
  const keys = rules?.accounts.map(({ key }) => key) ?? [];
  return keys.filter((key) => !registers.some((register) => namesAccount(key, register)));
}

/** Shows the rows that `keeps` picks. A rule is unused only if it hit none at all. */
export function traceOf(layered: Layered, keeps: (line: Line) => boolean = () => true): RuleTrace {
  const { rules, registers } = layered;
  if (!rules) {
    const advice = "Write rules.yaml in the data folder, or name a file with --rules.";
    throw new UsageError("no-rules", `There are no rules. ${advice}`);
  }
  return {
    file: rules.file,
    rows: tracedRows(registers, keeps),
    unused: unusedRules(rules, registers),
    unknownAccounts: unknownAccounts(layered),
  };
}
