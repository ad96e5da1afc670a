import { type OfxDocument, type OfxElement, parseOfx } from "@banking-tool/ofx-wire";
import { FormatError, heapGuard, isFormatError, type Transaction } from "@banking-tool/sdk";
import { isBalanceLine } from "./balance-lines.ts";
import { BANK_ROWS, readBankRow } from "./bank-row.ts";
import type { Fields } from "./fields.ts";
import type { Problems } from "./source.ts";
import { readTradeRow, TRADE_ACTIONS } from "./trade-row.ts";

/** One statement's rows, up to the first that could be neither read nor skipped. */
export interface Rows {
  read: Transaction[];
  error?: FormatError;
}

export const STATEMENTS: ReadonlySet<string> = new Set(["STMTRS", "CCSTMTRS", "INVSTMTRS", "LOANSTMTRS"]);
export const WRAPPER = /TRNRS$|^ACCTSTMT$/;

const ROWS = new Set([...BANK_ROWS, ...TRADE_ACTIONS.keys()]);
const MOST_FIELDS = 1000;

/** Parses a document and maps each transaction as it ends. The rows are listed by the element that holds them. */
export function parseRows(
  text: string,
  fields: Fields,
  problems: Problems,
): { document: OfxDocument; rows: Map<OfxElement | undefined, Rows> } {
  const rows = new Map<OfxElement | undefined, Rows>();
  const checkHeap = heapGuard();
  const onEntry = (entry: OfxElement, ancestors: readonly OfxElement[]): void => {
    checkHeap();
    if (entry.children.length > MOST_FIELDS) throw tooMany(`${MOST_FIELDS} fields in a transaction`, entry);
    const holder = holderAmong(ancestors);
    const own = rows.get(holder) ?? { read: [] };
    rows.set(holder, own);
    if (own.error) return;
    const error = failureOf(() =>
      own.read.push((TRADE_ACTIONS.has(entry.name) ? readTradeRow : readBankRow)(entry, fields)),
    );
    if (error && isBalanceLine(entry)) problems.warn(`A row that states a balance was left out: ${error.message}`);
    else if (error) own.error = failureOf(() => problems.badRow(error));
  };
  return { document: parseOfx(text, { names: ROWS, onEntry }), rows };
}

/** Some programs leave out the statement's aggregate, or all but the root. */
function holderAmong(ancestors: readonly OfxElement[]): OfxElement | undefined {
  return (
    ancestors.findLast(({ name }) => STATEMENTS.has(name)) ??
    ancestors.findLast(({ name }) => WRAPPER.test(name)) ??
    ancestors[0]
  );
}

export function tooMany(limit: string, { line }: OfxElement): FormatError {
  return new FormatError("limit-exceeded", `there are more than the limit of ${limit}`, { line });
}

/** The fault that `work` throws, if it concerns just one statement. */
export function failureOf(work: () => void): FormatError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (isFormatError(error) && error.code !== "limit-exceeded") return error;
    throw error;
  }
}
