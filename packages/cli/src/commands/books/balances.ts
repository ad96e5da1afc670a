import {
  type AccountBalance,
  accountLabel,
  type BalanceQuery,
  isNegative,
  type NetWorth,
  netWorth,
  oneLine,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import { openForReading } from "../../context-source.ts";
import {
  dayOption,
  jsonOption,
  outfileOption,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import { type Column, tableLines } from "../../table.ts";
import { bar, largestOf } from "./chart.ts";
import { warnOfMissingCurrency } from "./currency.ts";
import { inOption, rulesOf, rulesOption } from "./flags.ts";
import { shown } from "./report-output.ts";

interface Options extends SelectorOptions, ListOptions, Pick<BalanceQuery, "date" | "by" | "in" | "rules"> {
  fromdate?: BalanceQuery["from"];
}

// More accounts than this do not fit side by side.
const ACCOUNTS_AS_COLUMNS = 5;

const figure = (balance: AccountBalance | NetWorth): string =>
  balance.amount ? shown(balance.amount, balance) : "unknown";

const COLUMNS: Column<AccountBalance>[] = [
  { title: "Date", cell: ({ date }) => date },
  { title: "Account", cell: ({ account }) => accountLabel(account) },
  { title: "Name", cell: ({ account }) => account.name, shrinks: true },
  {
    title: "Balance",
    cell: figure,
    right: true,
    style: ({ amount }) => (amount && isNegative(amount) ? "red" : undefined),
  },
  { title: "", cell: ({ currency }) => currency },
  { title: "Basis", cell: ({ basis }) => basis, style: () => "dim" },
  {
    title: "",
    cell: ({ reason, asOf, date }) => reason ?? (asOf === date ? "" : `stated for ${asOf}`),
    style: () => "dim",
  },
];

export function balancesCommand(): Command {
  return defineCommand<Options>({
    usage: "balances",
    summary: "What each account holds, and your net worth",
    details:
      "A balance is the bank's, or derived from the bank's and the rows since. Securities count at their last price.\nGive an account whose balance is unknown one with `reconcile`.",
    options: [
      dayOption("--date <date>", "at the end of this day (default: today)"),
      new Option("--by <period>", "at the end of each period up to that day").choices(["month", "year"]),
      dayOption("--fromdate <date>", "with --by, start at this day's period"),
      inOption("convert everything, at that day's rate"),
      rulesOption(),
      jsonOption(),
      outfileOption(),
      ...selectorOptions(),
    ],
    examples: ["balances", "balances --date 2024-12-31 --in EUR", "balances --by month --json"],
    async run(session, options) {
      const { date, by, fromdate: from, json, outfile } = options;
      const accounts = selectorOf(options);
      const { books } = await openForReading(session, { accounts, to: date });
      const balances = await books.balances({ accounts, date, by, from, in: options.in, ...rulesOf(session, options) });
      warnOfMissingCurrency(
        session,
        balances.filter(({ amount }) => amount),
      );
      if (json) return session.output.json(balances.map(balanceJson), outfile);
      if (!session.output.isTerminal(outfile) || balances.length === 0)
        return session.output.list(balances, COLUMNS, options);
      return session.output.lines(by ? overTime(balances) : onOneDay(balances));
    },
  });
}

function balanceJson({ account, ...balance }: AccountBalance): object {
  return {
    accountId: account.id,
    accountNumber: account.accountNumber ?? account.iban ?? null,
    ...balance,
    amount: balance.amount && shown(balance.amount, balance),
    securities: balance.securities && shown(balance.securities, balance),
  };
}

function lacking({ unknown }: NetWorth): string {
  return unknown.length > 0 ? `without ${unknown.map(accountLabel).join(", ")}` : "";
}

function* onOneDay(balances: readonly AccountBalance[]): Iterable<string> {
  const totals = netWorth(balances)
    .filter(({ amount }) => amount)
    .map(
      (worth): AccountBalance => ({
        ...worth,
        account: { accountNumber: "Net worth" },
        basis: "derived",
        reason: lacking(worth),
      }),
    );
  const columns = COLUMNS.slice(1).map(
    (column): Column<AccountBalance> => ({
      ...column,
      cell: (row) => (totals.includes(row) && column.title === "Basis" ? "" : column.cell(row)),
      style: (row) => (totals.includes(row) && column.title ? "bold" : column.style?.(row)),
    }),
  );
  yield `At the end of ${balances[0]?.date}\n`;
  yield* tableLines([...balances, ...totals], columns);
}

function* overTime(balances: readonly AccountBalance[]): Iterable<string> {
  for (const [index, currency] of [...new Set(balances.map((balance) => balance.currency))].entries()) {
    const own = balances.filter((balance) => balance.currency === currency);
    const byDay = new Map<string, AccountBalance[]>();
    for (const balance of own) byDay.set(balance.date, [...(byDay.get(balance.date) ?? []), balance]);
    const [first = []] = byDay.values();
    const worths = netWorth(own);
    const largest = largestOf(worths.flatMap(({ amount }) => amount ?? []));
    const accounts = first.map(({ account }, place): Column<NetWorth> => {
      const cell = ({ date }: NetWorth): string => byDay.get(date)?.map(figure)[place] ?? "";
      return { title: oneLine(accountLabel(account)), cell, right: true };
    });
    if (index > 0) yield "\n";
    yield* tableLines(worths, [
      { title: "Date", cell: ({ date }) => date },
      ...(accounts.length > 1 && accounts.length <= ACCOUNTS_AS_COLUMNS ? accounts : []),
      {
        title: "Net worth",
        cell: figure,
        right: true,
        style: () => "bold",
      },
      { title: "", cell: () => currency },
      {
        title: "",
        cell: ({ amount }) => (amount ? bar(amount, largest) : ""),
        style: ({ amount }) => (amount && isNegative(amount) ? "red" : "green"),
      },
      { title: "", cell: lacking, shrinks: true, style: () => "dim" },
    ]);
  }
}
