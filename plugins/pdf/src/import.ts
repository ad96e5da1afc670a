import {
  type AccountDetails,
  accountLabel,
  type Context,
  detailsOf,
  FormatError,
  type ImportInput,
  isFormatError,
  joinRanges,
  negateAmount,
  type Statement,
  sumAmounts,
} from "@banking-tool/sdk";
import { type Part, partsOf } from "./accounts.ts";
import { calendarOf } from "./dates.ts";
import { checkPages } from "./missing-pages.ts";
import { isImage, loadPages, type Page } from "./pages.ts";
import type { Proved } from "./proof.ts";
import { balanceOf } from "./readings.ts";
import { scanReadings } from "./scan-readings.ts";
import { sectionsOf } from "./sections.ts";
import { chooseReading } from "./signs.ts";
import { checkStatedBalances } from "./stated-balances.ts";
import { statementOf } from "./statement.ts";
import { tablesOf } from "./tables.ts";
import { amountOf } from "./units.ts";
import { emptyStatement } from "./without-rows.ts";
import { linesOf } from "./words.ts";

const SOURCE = "pdf";

export async function importPdf(input: ImportInput, context: Context): Promise<void> {
  const pages = await loadPages(input);
  const attempt = (words: readonly Page[]): FormatError | undefined => {
    try {
      readPages(words, input, context);
    } catch (error) {
      if (isFormatError(error) && ["unproved", "unknown-format"].includes(error.code)) return error;
      throw error;
    }
    return undefined;
  };
  // Images of cheques and advertisements are left alone while the text proves itself.
  const ofText = attempt(pages);
  if (!ofText) return;
  if (!pages.some(isImage)) throw ofText;
  const readings = scanReadings(pages, input);
  const next = (): Promise<IteratorResult<Page[]>> =>
    readings.next().catch((failure: unknown) => {
      throw pages.every(isImage) || ofText.code !== "unproved" ? failure : ofText;
    });
  let ofScan: FormatError | undefined;
  for (let read = await next(); !read.done; read = await next()) {
    const error = attempt(read.value);
    if (!error) return input.explain("Scanned pages were read with tesseract");
    ofScan ??= error;
    if (error.code !== "unproved") break;
  }
  throw ofScan;
}

export function readPages(pages: readonly Page[], input: ImportInput, context: Context): void {
  const lines = linesOf(pages);
  const sections = sectionsOf(tablesOf(lines), lines);
  const parts = partsOf(sections, lines, pages.length);
  checkPages(parts, lines, pages.length);
  const isScan = pages.some(({ scanned }) => scanned);
  const statements =
    parts.length > 0
      ? parts.map((part) => statementIn(part, isScan, input, context))
      : [emptyStatement(lines, pages.length, input.options)];
  context.accounts.push(...keptApart(oldestFirst(statements)));
}

function statementIn(
  { proved, side, around, figures, account: named }: Part,
  isScan: boolean,
  input: ImportInput,
  context: Context,
): Statement {
  const { invert, dateOrder, year, recall } = input.options;
  const known = recall?.(SOURCE, named);
  const isCard = known?.accountType === "creditcard" || known?.accountType === "loan";
  const reading = chooseReading({ proved, figures }, isCard ? "debt" : side, invert ?? known?.answers.invert);
  const entries = reading.rows.flatMap(({ entry }) => (entry.amount && entry.date ? entry : []));
  const calendar = calendarOf(entries, around, { order: dateOrder, remembered: known?.answers.dateOrder, year });
  checkStatedBalances(reading, figures, around, calendar);
  const type = side === "debt" && reading.side === "debt" ? "creditcard" : undefined;
  const account = detailsOf({ ...named, type, currency: currencyOf(reading) ?? named.currency });
  const statement = statementOf(reading, account, calendar, input, context);
  if (isScan) checkScan(reading, statement);
  input.remember(SOURCE, { dateOrder: dateOrder ?? calendar.order, invert });
  report(reading, statement, input, context);
  // The user's word is about the signs as they are written, which a debt's reading has flipped already.
  return invert !== undefined && invert !== (reading.side === "debt") ? flipped(statement) : statement;
}

function currencyOf({ rows, opening, closing }: Proved): string | undefined {
  const named = [
    ...rows.flatMap(({ entry }) => [entry.amount?.currency, entry.column?.currency]),
    ...[opening, closing].map((figure) => figure?.money.currency),
  ];
  const [currency, other] = new Set(named.filter(Boolean));
  if (!other) return currency;
  throw new FormatError(
    "unproved",
    `page ${rows[0]?.entry.line.page}: one table has amounts in ${currency} and ${other}. Download the statement as CSV or OFX.`,
  );
}

/** Any digit of a scan may be misread, and no sum shows one in a date. */
function checkScan({ rows, running, opening }: Proved, { transactions }: Statement): void {
  const { amount, balance } = rows[0]?.entry ?? {};
  const unproved = running && !opening && amount && amount.size !== balance?.size && rows[0];
  if (unproved) {
    throw new FormatError(
      "unproved",
      `page ${unproved.entry.line.page}: no balance proves the scanned amount ${amountOf(unproved.amount)}. Scan it again, or download the statement.`,
    );
  }
  const stray = running && transactions.find(({ date }, at) => date < (transactions[at - 1]?.date ?? date));
  if (stray)
    throw new FormatError(
      "bad-date",
      `the scanned date ${stray.date} is out of order. Scan it again, or download the statement.`,
    );
}

function report(
  { proof, running, side, misprint, dropped, opening, closing }: Proved,
  statement: Statement,
  input: ImportInput,
  context: Context,
): void {
  const [from, to] = [opening, closing].map((figure) => figure && amountOf(balanceOf(figure.money, side)));
  const { length } = statement.transactions;
  const [rows, s] = length === 1 ? ["1 row", "s"] : [`${length} rows`, ""];
  const fit = length === 1 ? "fits the balance beside it" : "fit the balances beside them";
  const ends = from && to ? `lead${s} from ${from} to ${to}${running ? `, and ${fit}` : ""}` : fit;
  const how = proof === "totals" || !(running || (from && to)) ? `add${s} up to the stated totals` : ends;
  input.explain(`Account ${accountLabel(statement)}: ${rows} ${how}`);
  if (side === "debt") input.explain("Signs: the statement shows what is owed, so purchases and debt become negative");
  const warn = (page: number, message: string): void =>
    void context.warnings.push(`${input.name}, page ${page}: ${message}`);
  if (misprint)
    warn(
      misprint.entry.line.page,
      `the balance ${misprint.entry.balance?.size} does not fit, but the closing balance does. The balances beside the rows are left out.`,
    );
  const left = dropped.filter(({ dated, amount, column }) => dated && amount && column?.kind !== "fee");
  const lines =
    left.length === 1 ? "a dated line, with the amount" : `${left.length} dated lines, starting with the amount`;
  if (left[0])
    warn(
      left[0].line.page,
      `${lines} ${left[0].amount?.size}, had no part in the balances and ${left.length === 1 ? "is" : "are"} left out.`,
    );
}

function flipped(statement: Statement): Statement {
  const balances = statement.balances.map((balance) => ({ ...balance, amount: negateAmount(balance.amount) }));
  const transactions = statement.transactions.map(({ amount, runningBalance, ...row }) => ({
    ...row,
    amount: negateAmount(amount),
    runningBalance: runningBalance && negateAmount(runningBalance),
  }));
  return { ...statement, balances, transactions };
}

/** A file may hold an account's statements with the latest in front. */
function oldestFirst(statements: readonly Statement[]): readonly Statement[] {
  const dayOf = ({ balances, transactions }: Statement, at: 0 | -1): string =>
    (balances.length > 1 ? balances : transactions).at(at)?.date ?? "";
  const isBackward = statements.every((statement, at) => {
    const next = statements[at + 1];
    return (
      !next ||
      (dayOf(next, -1) <= dayOf(statement, 0) &&
        dayOf(next, 0) < dayOf(statement, 0) &&
        accountLabel(next) === accountLabel(statement))
    );
  });
  return isBackward ? statements.toReversed() : statements;
}

/** Joins an account's consecutive periods. Two accounts whose masked numbers are alike get an ordinal each. */
function keptApart(statements: readonly Statement[]): Statement[] {
  const kept: Statement[] = [];
  const keyOf = ({ iban, accountNumber, currency }: AccountDetails): string => `${iban ?? accountNumber} ${currency}`;
  const counts = new Map<string, number>();
  for (const statement of statements) {
    const previous = kept.at(-1);
    const [closing, opening] = [
      previous?.balances.findLast(({ type }) => type === "booked"),
      statement.balances.find(({ type }) => type === "opening"),
    ];
    const isNamed = statement.iban ?? statement.accountNumber;
    if (
      previous &&
      closing &&
      closing.amount === opening?.amount &&
      closing.date <= opening.date &&
      (isNamed ? keyOf(previous) === keyOf(statement) : (statement.currency ?? previous.currency) === previous.currency)
    ) {
      previous.transactions.push(...statement.transactions);
      previous.balances = [
        ...previous.balances.filter((each) => each !== closing || closing.date < opening.date),
        ...statement.balances.filter((each) => each !== opening),
      ];
      const days = previous.coverage?.days &&
        statement.coverage?.days && [...previous.coverage.days, ...statement.coverage.days];
      previous.coverage = days && { days: joinRanges(days) };
      continue;
    }
    const count = (counts.get(keyOf(statement)) ?? 0) + 1;
    counts.set(keyOf(statement), count);
    // An IBAN is never masked, and an account's later period starts after the earlier one.
    const twin = kept.findLast((other) => keyOf(other) === keyOf(statement));
    const isLater = twin && (opening ? (twin.balances.at(-1)?.date ?? "") < opening.date : goesOnFrom(twin, statement));
    const isOther = count > 1 && !statement.iban && !isLater;
    kept.push(
      isOther && isNamed
        ? { ...statement, accountNumber: `${statement.accountNumber}#${count}` }
        : isOther
          ? { ...statement, name: `Account ${count}` }
          : statement,
    );
  }
  return kept;
}

/** Whether the later one's rows lead from the earlier one's closing balance to its own. */
function goesOnFrom(earlier: Statement, later: Statement): boolean {
  const [from, to] = [earlier, later].map(({ balances }) => balances.findLast(({ type }) => type === "booked"));
  if (!from || !to || from.date >= to.date) return false;
  return sumAmounts([from.amount, ...later.transactions.map(({ amount }) => amount)]) === to.amount;
}
