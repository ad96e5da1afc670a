import type { Amount, Balance, Context, Day, ExportOptions, Statement, Transaction } from "@banking-tool/sdk";
import {
  absoluteAmount,
  accountLabel,
  BankingError,
  compactDay,
  dayAt,
  daysBetween,
  formatAmount,
  fullYear,
  isNegative,
  latestBalance,
  oneLine,
  quote,
  requireCurrency,
  withItemsInPurpose,
} from "@banking-tool/sdk";
import { type Frame, frameOf } from "./balances.ts";
import { informationField } from "./information.ts";

type Warn = (message: string) => void;

const REFERENCE = /^(?! )(?!.*\/\/)[\w .,()+/-]{0,15}[\w.,()+-]$/;
// The entry date has no year, so readers take the one nearest to the value date.
const VALUE_DATE_REACH = 150;

/** One message for each account and currency. */
export function* writeStatements(context: Context, options: ExportOptions): Generator<string> {
  // Any refusal for want of a balance comes before the first line.
  const messages: Generator<string>[] = [];
  for (const statement of context.accounts) {
    const warn: Warn = (message) => options.warn(`Account ${accountLabel(statement)}: ${message}`);
    const rows = statement.transactions.filter((row) => row.status === "booked");
    const leftOut = statement.transactions.length - rows.length;
    if (leftOut > 0) warn(`MT940 cannot mark pending rows: ${leftOut} left out`);
    if (rows.length === 0 && statement.balances.length === 0) continue;
    const currencies = new Set(rows.map((row) => row.currency ?? statement.currency));
    for (const currency of rows.length > 0 ? currencies : [statement.currency ?? statement.balances[0]?.currency]) {
      const inCurrency = (item: { currency?: string }): boolean => (item.currency ?? statement.currency) === currency;
      const part = {
        ...statement,
        transactions: rows.filter(inCurrency),
        balances: statement.balances.filter(inCurrency),
      };
      const code = currencyCode(requireCurrency(statement, currency, "MT940"));
      messages.push(message(part, code, frameOf(part, dayAt(options.now), options), warn));
    }
  }
  for (const each of messages) yield* each;
}

function currencyCode(currency: string): string {
  if (!/^[A-Z]{3}$/.test(currency)) throw unwritable(`the currency ${quote(currency)}`);
  return currency;
}

function* message(statement: Statement, currency: string, { opening, closing }: Frame, warn: Warn): Generator<string> {
  const stated = latestBalance(statement.balances, "booked");
  if (stated && stated.amount !== closing.amount) {
    warn(`rows are dated after the balance of ${stated.amount}, so the statement closes with ${closing.amount}`);
  }
  yield lines(":20:STARTUMS", `:25:${accountField(statement)}`, ":28C:1/1", `:60F:${balance(opening, currency)}`);
  yield* entries(statement.transactions, currency, warn);
  const available = latestBalance(statement.balances, "available");
  yield lines(`:62F:${balance(closing, currency)}`, ...(available ? [`:64:${balance(available, currency)}`] : []), "-");
}

function* entries(rows: readonly Transaction[], currency: string, warn: Warn): Generator<string> {
  const losses = new Map<string, number>();
  const lose = (what: string): void => void losses.set(what, (losses.get(what) ?? 0) + 1);
  for (const row of rows) {
    const information = informationField(withItemsInPurpose(row));
    if (information.cut) lose("a name or purpose is too long for MT940, and is cut short,");
    yield lines(statementLine(row, currency, lose), ...information.lines);
  }
  for (const [what, count] of losses) warn(`${what} in ${count} of its rows`);
}

function accountField({ iban, bankCode, bic, accountNumber }: Statement): string {
  const bank = bankCode ?? bic;
  return oneLine(iban ?? (accountNumber && bank ? `${bank}/${accountNumber}` : (accountNumber ?? "NOTPROVIDED")));
}

function statementLine(row: Transaction, currency: string, lose: Warn): string {
  const isDebit = isNegative(row.amount);
  const mark = row.reversal ? (isDebit ? "RC" : "RD") : isDebit ? "D" : "C";
  const type = row.returnReason ? "NRTI" : row.checkNumber ? "NCHK" : "NMSC";
  const customer = wholeReference("a reference", row.checkNumber ?? row.customerReference, lose) ?? "NONREF";
  const bank = wholeReference("the bank's id", row.externalId, lose);
  const dates = swiftDate(nearValueDate(row, lose)) + swiftDate(row.date).slice(2);
  return `:61:${dates}${mark}${digits(row.amount, currency)}${type}${customer}${bank ? `//${bank}` : ""}`;
}

/** A shortened reference could pass for another row's. */
function wholeReference(what: string, text: string | undefined, lose: Warn): string | undefined {
  if (!text || REFERENCE.test(text)) return text || undefined;
  lose(`${what} does not fit MT940's 16 plain characters, and is left out,`);
  return undefined;
}

function nearValueDate({ date, valueDate = date }: Transaction, lose: Warn): Day {
  if (valueDate === date || Math.abs(daysBetween(date, valueDate)) <= VALUE_DATE_REACH) return valueDate;
  lose("a value date too far from its booking date is left out");
  return date;
}

function balance({ amount, date }: Pick<Balance, "amount" | "date">, currency: string): string {
  return `${isNegative(amount) ? "D" : "C"}${swiftDate(date)}${currency}${digits(amount, currency)}`;
}

function digits(amount: Amount, currency: string): string {
  const [whole, fraction = ""] = formatAmount(absoluteAmount(amount), currency).split(".");
  return `${whole},${fraction}`;
}

function swiftDate(day: Day): string {
  const year = Number(day.slice(0, 4));
  if (fullYear(year % 100) !== year) throw unwritable(`the date ${day}, as its years run from 1969 to 2068`);
  return compactDay(day).slice(2);
}

function unwritable(what: string): BankingError {
  return new BankingError("cannot-export", `MT940 cannot hold ${what}. Choose another format.`);
}

function lines(...texts: string[]): string {
  return `${texts.join("\r\n")}\r\n`;
}
