import type { OfxElement } from "@banking-tool/ofx-wire";
import {
  type AccountDetails,
  accountLabel,
  detailsOf,
  FormatError,
  type Statement,
  type Transaction,
} from "@banking-tool/sdk";
import { readAccount } from "./account.ts";
import { withoutBalanceLines } from "./balance-lines.ts";
import { readBalances } from "./balances.ts";
import { readCoverage } from "./coverage.ts";
import { currencyCode } from "./fields.ts";
import { readHolding, readOpenOrder } from "./portfolio.ts";
import { attempt, type Problems, type Source } from "./source.ts";

const TYPE_OF_STATEMENT: Record<string, AccountDetails["type"]> = {
  CCSTMTRS: "creditcard",
  INVSTMTRS: "investment",
  LOANSTMTRS: "loan",
};

/** Maps a statement whose rows have been read. OFC names the account beside it, in `wrapper`. */
export function readStatement(
  element: OfxElement,
  wrapper: OfxElement,
  listed: Transaction[],
  source: Source,
): Statement {
  const account = readAccount(accountElement(element) ?? wrapper.child("ACCTFROM") ?? element);
  const currency = currencyCode(element.findText("CURDEF"));
  const type = account.type ?? TYPE_OF_STATEMENT[element.name];
  const warn = (message: string): void => source.warn(`Account ${accountLabel(account)}: ${message}`);
  reportStrayRows(element, source);
  const rows = withoutBalanceLines(listed, warn);
  for (const row of rows) {
    row.currency ??= currency;
    if (row.foreign && row.foreign.currency === row.currency) row.foreign = undefined;
  }
  const positions = element.find("INVPOSLIST")?.findAll("INVPOS");
  const orders = element.find("INVOOLIST")?.children;
  return {
    ...detailsOf({ ...account, type, currency, bankName: source.bankName }),
    balances: readBalances(element, { ...source, warn }).map((balance) => ({ ...balance, currency })),
    transactions: oldestFirst(rows),
    holdings: positions?.flatMap((item) => attempt(source, () => readHolding(item, source.fields, currency)) ?? []),
    openOrders: orders?.map((order) => readOpenOrder(order, source.fields)),
    coverage: readCoverage(element, rows, source.made),
  };
}

function accountElement(statement: OfxElement): OfxElement | undefined {
  const [first, ...others] = statement.findAll(/ACCTFROM$/);
  const rival = others.find((other) => other.text("ACCTID") !== first?.text("ACCTID"));
  if (!rival) return first;
  const reason = "one statement names two accounts, so its rows could belong to either. Download each by itself.";
  throw new FormatError("bad-ofx", reason, { line: rival.line });
}

/** Rows are taken out of the tree as they are read, so what is left of one was never seen as a row. */
function reportStrayRows(statement: OfxElement, problems: Problems): void {
  for (const { name, line } of statement.findAll(/^(TRNAMT|INVTRAN)$/)) {
    problems.badRow(new FormatError("bad-row", `this ${name} belongs to no known kind of transaction`, { line }));
  }
}

function oldestFirst(rows: Transaction[]): Transaction[] {
  const isBooked = (row: Transaction): boolean => row.status === "booked";
  const isNewestFirst = (rows.find(isBooked)?.date ?? "") > (rows.findLast(isBooked)?.date ?? "");
  if (!isNewestFirst) return rows;
  const pending = rows.filter((row) => !isBooked(row));
  return rows.filter(isBooked).reverse().concat(pending);
}
