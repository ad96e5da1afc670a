import type { Context, ImportInput, Statement, Transaction } from "@banking-tool/sdk";
import { addStatement, appendContext, FormatError, isFormatError } from "@banking-tool/sdk";
import { JsonCursor } from "./cursor.ts";
import { account, contextLists, listedTransaction, transaction, validate } from "./schemas.ts";

/** Reads contexts and listings of transactions; one may follow another. */
export function readJson(input: ImportInput, context: Context): void {
  const cursor = new JsonCursor(input.text());
  do {
    if (cursor.peek() === "[") readListing(cursor, input, context);
    else readContext(cursor, input, context);
  } while (cursor.peek() !== "");
}

function readContext(cursor: JsonCursor, input: ImportInput, context: Context): void {
  const line = cursor.line;
  const { list, others } = readObject(cursor, "accounts", (start) => readAccount(cursor, input, start));
  if (!list) throw new FormatError("bad-field", 'this JSON is not a context: it has no "accounts"', { line });
  appendContext(context, { accounts: list, ...required(validate(contextLists, others, line)) });
}

function readAccount(cursor: JsonCursor, input: ImportInput, line: number): Statement {
  const { list = [], others } = readObject(cursor, "transactions", (start): Transaction | undefined =>
    usableRow(validate(transaction, cursor.value(), start), input),
  );
  return { ...required(validate(account, others, line)), transactions: list };
}

/** Reads an object whose one long list is taken element by element. */
function readObject<Item>(
  cursor: JsonCursor,
  listName: string,
  readElement: (line: number) => Item | undefined,
): { list: Item[] | undefined; others: object } {
  const others = new Map<string, unknown>();
  let list: Item[] | undefined;
  for (const name of cursor.members()) {
    // Of all values, only null starts with an n.
    if (name !== listName || cursor.peek() === "n") {
      others.set(name, cursor.value());
      continue;
    }
    list ??= [];
    for (const line of cursor.elements()) {
      const item = readElement(line);
      if (item) list.push(item);
    }
  }
  return { list, others: Object.fromEntries(others) };
}

function readListing(cursor: JsonCursor, input: ImportInput, context: Context): void {
  const statements = new Map<string, Statement>();
  for (const line of cursor.elements()) {
    const listed = usableRow(validate(listedTransaction, cursor.value(), line), input);
    if (!listed) continue;
    const { accountId: id, accountNumber, accountIban: iban, ...row } = listed;
    const key = JSON.stringify([id, accountNumber, iban]);
    const statement = statements.get(key) ?? addStatement(context, { id, accountNumber, iban });
    statements.set(key, statement);
    statement.transactions.push(row);
  }
}

function usableRow<Row>(result: Row | FormatError, input: ImportInput): Row | undefined {
  if (!isFormatError(result)) return result;
  input.badRow(result);
  return undefined;
}

function required<Value>(result: Value | FormatError): Value {
  if (isFormatError(result)) throw result;
  return result;
}
