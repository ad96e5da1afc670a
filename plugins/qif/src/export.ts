import {
  type AccountType,
  absoluteAmount,
  accountLabel,
  type Context,
  type Day,
  type ExportOptions,
  isNegative,
  oneLine,
  type Statement,
  sumAmounts,
  type Trade,
  type Transaction,
  withItemsInPurpose,
  ZERO,
} from "@banking-tool/sdk";
import { ACTIONS, type Action } from "./actions.ts";
import type { DateOrder } from "./dates.ts";

const TYPES: Partial<Record<AccountType, string>> = {
  cash: "Cash",
  creditcard: "CCard",
  loan: "Oth L",
  investment: "Invst",
};

const ADDRESS_LINES = 6;

export function* exportQif(context: Context, options: ExportOptions): Generator<string> {
  const order = options.dateOrder === "dmy" ? "dmy" : "mdy";
  const statements = context.accounts.map((statement) => writable(statement, options));
  if (leavesOrderOpen(statements)) yield `!Option:${order.toUpperCase()}\n`;
  for (const [index, statement] of statements.entries()) {
    const isInvestment = statement.type === "investment" || statement.transactions.some((row) => row.trade);
    const type = TYPES[isInvestment ? "investment" : (statement.type ?? "checking")] ?? "Bank";
    const fallbackName = statements.length > 1 ? `Account ${index + 1}` : undefined;
    yield `${accountRecord(statement, type, fallbackName)}!Type:${type}\n`;
    for (const row of statement.transactions) {
      yield `D${writeDay(row.date, order)}\n${isInvestment ? investmentLines(row) : bankLines(row)}^\n`;
    }
  }
}

/** Leaves out the rows that QIF would turn into booked money, and says so. */
function writable(statement: Statement, options: ExportOptions): Statement {
  const warn = (message: string): void => options.warn(`Account ${accountLabel(statement)}: ${message}`);
  const transactions = statement.transactions.filter((row) => row.status === "booked");
  const pending = statement.transactions.length - transactions.length;
  const currencies = new Set(transactions.flatMap((row) => row.currency ?? []));
  if (pending > 0) warn(`pending rows were left out (${pending})`);
  if (currencies.size > 1) warn(`QIF has no currencies, so amounts in ${[...currencies].join(" and ")} look alike`);
  return { ...statement, transactions };
}

/** Such a file gets the line with which German Quicken states its order. GnuCash skips it. */
function leavesOrderOpen(statements: readonly Statement[]): boolean {
  const rows = statements.flatMap((statement) => statement.transactions);
  return rows.every(({ date }) => date.slice(8) <= "12") && rows.some(({ date }) => date.slice(8) !== date.slice(5, 7));
}

function writeDay(day: Day, order: DateOrder): string {
  const [year, month, date] = day.split("-");
  return order === "mdy" ? `${month}/${date}/${year}` : `${date}/${month}/${year}`;
}

function line(code: string, text: string | undefined): string {
  const value = oneLine(text ?? "").trim();
  return value ? `${code}${value}\n` : "";
}

function accountRecord(statement: Statement, type: string, fallbackName: string | undefined): string {
  const number = statement.accountNumber ?? statement.iban;
  const name = line("N", number ?? statement.name ?? fallbackName);
  return name && `!Account\n${name}T${type}\n${line("D", number && statement.name)}^\n`;
}

/** A slash would start a class. */
function categoryText(category: string | undefined): string {
  return category?.startsWith("[") ? category : (category ?? "").replaceAll("/", "-");
}

function textLines(row: Transaction): string {
  return line("P", row.payee) + line("M", row.purpose) + line("L", categoryText(row.category));
}

function bankLines(row: Transaction): string {
  const address = (row.counterparty?.address ?? "").split("\n", ADDRESS_LINES).map((text) => line("A", text));
  const splits = splitLines(row);
  const texts = textLines(splits ? row : withItemsInPurpose(row));
  return `T${row.amount}\n${line("N", row.checkNumber)}${texts}${address.join("")}${splits}`;
}

/** Programs book the splits in place of the row, so they are written only if they add up to it. */
function splitLines({ items = [], amount }: Transaction): string {
  if (items.length === 0 || sumAmounts(items.map((item) => item.amount)) !== amount) return "";
  const splits = items.map((item) => {
    const memo = [item.payee, item.purpose].filter(Boolean).join(" ");
    return `${line("S", categoryText(item.category)) || "S\n"}${line("E", memo)}$${item.amount}\n`;
  });
  return splits.join("");
}

function investmentLines(row: Transaction): string {
  const { trade, amount } = row;
  const action = trade && actionFor(row, trade);
  if (!trade || !action) return `NCash\nT${amount}\n${textLines(row)}`;
  return [
    line("N", action.name),
    line("Y", trade.name ?? trade.ticker ?? trade.securityId),
    line("I", trade.unitPrice),
    line("Q", trade.units && absoluteAmount(trade.units)),
    line("O", trade.fees),
    line("T", action.cash === "none" ? undefined : absoluteAmount(amount)),
    textLines(row),
  ].join("");
}

/** The action carries the signs, so only one that moves cash and units as the row does will do. */
function actionFor({ amount }: Transaction, trade: Trade): Action | undefined {
  const cash = isNegative(amount) ? "out" : "in";
  const units = trade.units && trade.units !== ZERO ? (isNegative(trade.units) ? "out" : "in") : undefined;
  const possible = ACTIONS.filter(
    (action) => action.trade && (amount === ZERO || action.cash === cash) && (!units || action.units === units),
  );
  const alike = possible.filter((action) => action.trade === trade.action && action.trade !== "split");
  const exact = alike.find((action) => action.incomeType === trade.incomeType) ?? alike[0];
  if (exact || !units) return exact;
  return possible.find((action) => amount !== ZERO || action.trade === "transfer");
}
