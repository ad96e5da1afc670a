import { type OfxDocument, type OfxElement, readOfxDateTime } from "@banking-tool/ofx-wire";
import { FormatError, type Security, type Statement } from "@banking-tool/sdk";
import { Fields } from "./fields.ts";
import type { DateOrder } from "./local-dates.ts";
import { nameSecurities, readSecurities } from "./portfolio.ts";
import { failureOf, parseRows, type Rows, STATEMENTS, tooMany, WRAPPER } from "./rows.ts";
import type { Problems, Source } from "./source.ts";
import { readStatement } from "./statement.ts";

export interface OfxStatus {
  code: number;
  severity?: string;
  message?: string;
  line: number;
}

/** The answer to one request. A wrapper with several statements gives one for each. */
export interface OfxReply {
  /** The xxxTRNRS wrapper, or a statement that has none. Transactions have been taken out of it. */
  element: OfxElement;
  trnuid?: string;
  status?: OfxStatus;
  statement?: Statement;
  /** Why its statement could not be read. */
  error?: FormatError;
}

export interface OfxResponse extends OfxDocument {
  signOn?: OfxStatus;
  replies: OfxReply[];
  securities: Security[];
}

const MOST_STATEMENTS = 10_000;

/** Parses and maps a file or a bank's reply. A fault in one statement is that reply's `error`; others throw. */
export function readResponse(text: string, problems: Problems, dateOrder?: DateOrder): OfxResponse {
  const fields = new Fields(text, dateOrder);
  const { document, rows } = parseRows(text, fields, problems);
  const signOn = document.root.find("SONRS");
  const securities = readSecurities(document.root, fields);
  const source: Source = {
    badRow: (error) => problems.badRow(error),
    warn: (message) => problems.warn(message),
    fields,
    made: readOfxDateTime(document.root.findText("DTSERVER") ?? ""),
    bankName: signOn?.findText("ORG"),
  };
  const replies = findReplies(document.root, rows).map(({ wrapper, statement }) => {
    const reply: OfxReply = { element: wrapper, trnuid: wrapper.text("TRNUID"), status: readStatus(wrapper) };
    if (!statement) return reply;
    const { read, error }: Rows = rows.get(statement) ?? { read: [] };
    reply.error =
      error ??
      failureOf(() => {
        reply.statement = readStatement(statement, wrapper, read, source);
        nameSecurities(reply.statement, securities);
      });
    return reply;
  });
  return { ...document, signOn: signOn && readStatus(signOn), replies, securities: [...securities.values()] };
}

interface Found {
  wrapper: OfxElement;
  statement?: OfxElement;
}

function findReplies(root: OfxElement, rows: ReadonlyMap<unknown, Rows>): Found[] {
  const found: Found[] = [];
  let statements = 0;
  const visit = (element: OfxElement, around: Found | undefined): void => {
    let reply = around;
    if (WRAPPER.test(element.name)) {
      reply = { wrapper: element };
      found.push(reply);
    }
    if (STATEMENTS.has(element.name) || holdsLooseRows(element, rows)) {
      if (++statements > MOST_STATEMENTS) throw tooMany(`${MOST_STATEMENTS} statements`, element);
      if (reply && !reply.statement) reply.statement = element;
      else found.push({ wrapper: reply?.wrapper ?? element, statement: element });
    }
    for (const child of element.children) visit(child, reply);
  };
  visit(root, undefined);
  return found;
}

/** Rows outside any statement make one, unless there is another that they may have fallen out of. */
function holdsLooseRows(element: OfxElement, rows: ReadonlyMap<unknown, Rows>): boolean {
  if (!rows.has(element)) return false;
  if (![...STATEMENTS].some((name) => element.find(name))) return true;
  const reason = `this ${element.name} has transactions outside its statements`;
  throw new FormatError("bad-ofx", reason, { line: element.line });
}

function readStatus(parent: OfxElement): OfxStatus | undefined {
  const status = parent.child("STATUS");
  const code = status?.text("CODE");
  if (!status || !code) return undefined;
  const severity = status.text("SEVERITY")?.toUpperCase();
  return { code: Number(code), severity, message: status.text("MESSAGE"), line: status.line };
}
