import {
  accountLabel,
  addStatement,
  type Balance,
  type Context,
  type Coverage,
  joinRanges,
  sumAmounts,
} from "@banking-tool/sdk";
import type { Section } from "./section.ts";

/** Sections of one account that follow each other. */
type Run = [Section, ...Section[]];

/** Adds one statement for each run of sections. A section that may repeat rows of another begins a new one. */
export function addSections(context: Context, sections: readonly Section[]): void {
  for (const run of groupByAccount(sections).flatMap(splitIntoRuns)) {
    const statement = addStatement(context, run[0].account);
    statement.transactions = run.flatMap((section) => section.rows);
    statement.balances = joinBalances(run);
    statement.coverage = joinCoverage(run);
  }
}

/** A warning if the section's rows do not lead from its opening to its closing balance. */
export function checkBalances({ account, line, opening, closing, rows }: Section): string | undefined {
  if (!opening || !closing) return undefined;
  const booked = rows.filter((row) => row.status === "booked");
  const expected = sumAmounts([opening.amount, ...booked.map((row) => row.amount)]);
  if (expected === closing.amount) return undefined;
  return (
    `Account ${accountLabel(account)}, statement at line ${line}: the balances do not add up. The opening balance ` +
    `of ${opening.amount} and the entries give ${expected}, but the closing balance is ${closing.amount}.`
  );
}

function groupByAccount(sections: readonly Section[]): Section[][] {
  const groups = new Map<string, Section[]>();
  for (const section of sections) {
    const { iban, bankCode, accountNumber, name, currency } = section.account;
    const key = JSON.stringify([section.kind, iban ?? [bankCode, accountNumber ?? name], currency]);
    const group = groups.get(key);
    if (group) group.push(section);
    else groups.set(key, [section]);
  }
  return [...groups.values()];
}

function splitIntoRuns(sections: Section[]): Run[] {
  const runs: Run[] = [];
  let previous: Section | undefined;
  for (const section of sections.toSorted((a, b) => lastDay(a).localeCompare(lastDay(b)))) {
    if (previous && follows(previous, section)) runs.at(-1)?.push(section);
    else runs.push([section]);
    previous = section;
  }
  return runs;
}

function lastDay(section: Section): string {
  return section.days?.to ?? section.closing?.date ?? "";
}

function follows(earlier: Section, later: Section): boolean {
  if (earlier.incremental !== later.incremental) return false;
  if (earlier.days && later.days && earlier.days.to < later.days.from) return true;
  if (earlier.id === later.id && earlier.page === later.page) return false;
  if (later.page === earlier.page + 1 && !earlier.isLastPage) return true;
  if (earlier.closing && later.opening) return earlier.closing.amount === later.opening.amount;
  return later.kind === "ntfctn";
}

/** Where two sections share a day, the balances between them hold at neither of its ends. */
function joinBalances(run: Run): Balance[] {
  return run.flatMap((section, index) => {
    const dayBefore = run[index - 1]?.closing?.date;
    const nextClosing = run[index + 1]?.closing?.date;
    return section.balances.flatMap((balance): Balance[] => {
      if (balance.type === "opening" && dayBefore && balance.date <= dayBefore) return [];
      return balance.type === "booked" && balance.date === nextClosing ? [{ ...balance, type: "interim" }] : [balance];
    });
  });
}

function joinCoverage(run: Run): Coverage {
  const last = run.at(-1) ?? run[0];
  const hasPending = last.kind !== "ntfctn" && last.rows.some((row) => row.status === "pending");
  const daysAreKnown = run.every((section) => section.days || section.rows.every((row) => row.status === "pending"));
  return {
    days: daysAreKnown ? joinRanges(run.flatMap((section) => section.days ?? [])) : undefined,
    incremental: last.incremental || lacksPages(run) || undefined,
    asOf: last.asOf,
    listsPending: hasPending || undefined,
  };
}

function lacksPages(run: Run): boolean {
  const pages = new Set(run.map((section) => section.page));
  const lastPage = run.reduce((highest, section) => Math.max(highest, section.page), 1);
  return pages.size < lastPage || !run.at(-1)?.isLastPage;
}
