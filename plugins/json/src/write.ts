import type { Context, Statement } from "@banking-tool/sdk";
import { detailsOf } from "@banking-tool/sdk";
import { balanceJson, spelled, terminalSafeJson, transactionJson } from "./shapes.ts";

const ROWS_PER_PIECE = 200;

/** The context as compact JSON, with each row on a line of its own. */
export function* writeContext(context: Context): Generator<string> {
  for (const piece of contextPieces(context)) yield terminalSafeJson(piece);
}

function* contextPieces(context: Context): Generator<string> {
  yield '{"accounts":[';
  for (const [index, statement] of context.accounts.entries()) {
    yield `${index === 0 ? "" : ","}\n{${members(statementHead(statement))},"transactions":[`;
    yield* rowPieces(statement);
    yield "\n]}";
  }
  const { securities, messages, paymentReports, warnings } = context;
  const lists = Object.entries({ securities, messages, paymentReports }).filter(([, list]) => list.length > 0);
  yield `\n],${members({ ...Object.fromEntries(lists), warnings })}}\n`;
}

function statementHead(statement: Statement): object {
  return {
    ...detailsOf(statement),
    source: statement.source,
    proof: statement.proof,
    coverage: statement.coverage,
    balances: statement.balances.map((balance) => balanceJson(balance, statement)),
    standingOrders: statement.standingOrders?.map((order) => spelled(order, order.currency ?? statement.currency)),
    holdings: statement.holdings,
    openOrders: statement.openOrders,
  };
}

function* rowPieces(statement: Statement): Generator<string> {
  for (let start = 0; start < statement.transactions.length; start += ROWS_PER_PIECE) {
    const rows = statement.transactions.slice(start, start + ROWS_PER_PIECE);
    // Quicker than a call for each row. Only a row can start like this: inside a text, the quotes would be escaped.
    const json = members(rows.map((row) => transactionJson(row, statement)));
    yield `${start === 0 ? "" : ","}\n${json.replaceAll('},{"id":', '},\n{"id":')}`;
  }
}

/** The JSON of an object or array without its brackets. */
function members(value: object): string {
  return JSON.stringify(value).slice(1, -1);
}
