import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import {
  type Balance,
  compactDay,
  type Day,
  formatAmount,
  type Holding,
  isNegative,
  latestBalance,
  multiplyAmounts,
  runningBalances,
  type Statement,
  splitIban,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { NO_ACCOUNT, NO_BALANCE_DATE, wireType } from "../vocabulary.ts";
import { bankRow } from "./bank-row.ts";
import { TransactionIds } from "./ids.ts";
import type { SecurityList } from "./securities.ts";
import { CASH_ACCOUNT, tradeRow } from "./trade-row.ts";
import { dayLeaf, otherCurrency, plainText } from "./values.ts";

/** A statement with a currency and with booked rows only. */
export type Writable = Statement & { currency: string };

export function bankStatement(statement: Writable): OfxNode {
  const account = [bankId("BANKID", statement), accountId(statement), leaf("ACCTTYPE", wireType(statement.type))];
  return cashStatement("STMTRS", aggregate("BANKACCTFROM", account), statement);
}

export function cardStatement(statement: Writable): OfxNode {
  return cashStatement("CCSTMTRS", aggregate("CCACCTFROM", [accountId(statement)]), statement);
}

function cashStatement(name: string, account: OfxNode, statement: Writable): OfxNode {
  const { currency } = statement;
  const balance = (known: Balance | undefined): OfxNode[] | undefined =>
    known && [leaf("BALAMT", formatAmount(known.amount, currency)), dayLeaf("DTASOF", known.date)];
  return aggregate(name, [
    leaf("CURDEF", currency),
    account,
    aggregate("BANKTRANLIST", bankRows(statement)),
    aggregate(
      "LEDGERBAL",
      balance(closingBalance(statement)) ?? [leaf("BALAMT", ZERO), leaf("DTASOF", NO_BALANCE_DATE)],
    ),
    aggregate("AVAILBAL", balance(latestBalance(statement.balances, "available")) ?? []),
  ]);
}

export function closingBalance(statement: Statement): Balance | undefined {
  const last = runningBalances(statement.transactions).findLast(
    ({ currency }) => !currency || currency === statement.currency,
  );
  return latestBalance(statement.balances, "booked") ?? (last && { type: "booked", ...last });
}

function* bankRows({ transactions, currency }: Writable): Generator<OfxNode> {
  yield* period(transactions);
  const ids = new TransactionIds();
  for (const row of transactions) yield bankRow(row, ids.next(row), currency);
}

export function investmentStatement(statement: Writable, securities: SecurityList, today: Day): OfxNode {
  const cash = latestBalance(statement.balances, "available") ?? closingBalance(statement);
  const asOf = cash?.date ?? today;
  const positions = (statement.holdings ?? []).map((holding) => position(holding, statement, securities, asOf));
  const balances = cash && [leaf("AVAILCASH", cash.amount), leaf("MARGINBALANCE", ZERO), leaf("SHORTBALANCE", ZERO)];
  return aggregate("INVSTMTRS", [
    dayLeaf("DTASOF", asOf),
    leaf("CURDEF", statement.currency),
    aggregate("INVACCTFROM", [bankId("BROKERID", statement), accountId(statement)]),
    aggregate("INVTRANLIST", investmentRows(statement, securities)),
    aggregate("INVPOSLIST", positions),
    aggregate("INVBAL", balances ?? []),
  ]);
}

/** The DTD wants all trades before the first cash row. */
function* investmentRows({ transactions, currency }: Writable, securities: SecurityList): Generator<OfxNode> {
  yield* period(transactions);
  const ids = new TransactionIds();
  const cashRows: [Transaction, string][] = [];
  for (const row of transactions) {
    const id = ids.next(row);
    const trade = tradeRow(row, id, currency, securities);
    if (trade) yield trade;
    else cashRows.push([row, id]);
  }
  for (const [row, id] of cashRows) yield aggregate("INVBANKTRAN", [bankRow(row, id, currency), CASH_ACCOUNT]);
}

function position(holding: Holding, statement: Writable, securities: SecurityList, asOf: Day): OfxNode {
  const price = holding.unitPrice ?? ZERO;
  const details = aggregate("INVPOS", [
    securities.mention(holding) ?? securities.mention({ name: "Unknown security" }),
    leaf("HELDINACCT", "CASH"),
    leaf("POSTYPE", isNegative(holding.units) ? "SHORT" : "LONG"),
    leaf("UNITS", holding.units),
    leaf("UNITPRICE", price),
    leaf("MKTVAL", holding.marketValue ?? multiplyAmounts(holding.units, price)),
    dayLeaf("DTPRICEASOF", holding.date ?? asOf),
    otherCurrency(holding.currency, statement.currency),
  ]);
  return aggregate("POSOTHER", [details]);
}

function period(rows: readonly Transaction[]): OfxNode[] {
  const [first, last] = [rows[0], rows.at(-1)];
  if (!first || !last) return [];
  return [leaf("DTSTART", `${compactDay(first.date)}000000`), leaf("DTEND", `${compactDay(last.date)}235959`)];
}

function bankId(name: string, { bankCode, iban }: Statement): OfxNode {
  return leaf(name, plainText(bankCode ?? splitIban(iban ?? "")?.bankCode) || "000000000");
}

function accountId({ accountNumber, iban, name }: Statement): OfxNode {
  return leaf("ACCTID", plainText(accountNumber ?? iban ?? name) || NO_ACCOUNT);
}
