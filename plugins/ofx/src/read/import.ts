import { declaredCharset } from "@banking-tool/ofx-wire";
import { accountLabel, type Context, FormatError, type ImportInput, oneLine, type Statement } from "@banking-tool/sdk";
import { explainStatus } from "../provider/status-codes.ts";
import { joinConsecutive } from "./join.ts";
import { type OfxReply, type OfxStatus, readResponse } from "./response.ts";
import { correctSigns, signsOf } from "./signs.ts";

export function importOfx(input: ImportInput, context: Context): void {
  const warn = (message: string): void => void context.warnings.push(message);
  const text = input.text(declaredCharset(input.bytes));
  const response = readResponse(text, { badRow: input.badRow, warn }, input.options.dateOrder);
  if (response.signOn && isRefusal(response.signOn)) throw refusal("the sign-on", response.signOn);
  const statements: Statement[] = [];
  const refusals: FormatError[] = [];
  for (const reply of response.replies) {
    if (reply.status && isRefused(reply, reply.status)) refusals.push(refusal("a request", reply.status));
    else if (reply.error) throw reply.error;
    else if (reply.statement) statements.push(reply.statement);
    if (reply.status && reply.status.code > 1 && !isRefused(reply, reply.status)) {
      warn(`The bank remarks: ${describe(reply.status)}`);
    }
  }
  if (statements.length === 0 && (refusals.length > 0 || response.securities.length === 0)) {
    throw refusals[0] ?? new FormatError("no-statement", "this OFX file holds no statement. Download it again.");
  }
  for (const error of refusals) warn(`A statement is missing from ${error.at({ file: input.name }).message}`);
  const joined = joinConsecutive(statements);
  if (input.options.invert === undefined) for (const statement of joined) settleSigns(statement, input);
  context.accounts = context.accounts.concat(joined);
  context.securities = context.securities.concat(response.securities);
  input.explain(`${response.root.name} ${response.header.version ?? "without a header"}`);
}

function settleSigns(statement: Statement, input: ImportInput): void {
  let signs = signsOf(statement);
  if (signs === "as-written") input.remember("ofx", { invert: false });
  if (signs === "open") {
    const flipped = input.options.recall?.("ofx", statement)?.answers.invert;
    if (flipped === undefined) throw askForSigns(statement);
    signs = flipped ? "flipped" : "as-written";
  }
  if (signs !== "flipped" && signs !== "unsigned") return;
  correctSigns(statement, signs);
  input.explain(`Account ${accountLabel(statement)}: the signs contradict the transaction types, and follow the types`);
}

function askForSigns(statement: Statement): FormatError {
  const rows = statement.transactions.slice(0, 5).map((row) => [row.date, row.type ?? "", row.amount, row.payee ?? ""]);
  const text = `In account ${accountLabel(statement)}, the signs contradict the transaction types.`;
  return new FormatError(
    "ambiguous-signs",
    `in account ${accountLabel(statement)}, the signs contradict the transaction types. Give --invert if spending is written as positive, else --no-invert.`,
    {},
    {
      text: `${text} How is spending written?`,
      rows: [["Date", "Type", "Amount", "Payee"], ...rows],
      choices: [
        { label: "As positive amounts", answers: { invert: true } },
        { label: "As negative amounts", answers: { invert: false } },
      ],
    },
  );
}

function isRefusal(status: OfxStatus): boolean {
  return explainStatus(status.code, status.severity).action !== "proceed";
}

/** A statement that comes with a mere warning is still a statement. */
function isRefused(reply: OfxReply, status: OfxStatus): boolean {
  const isWarning = status.severity === "INFO" || status.severity === "WARN";
  return isRefusal(status) && !(isWarning && (reply.statement || reply.error));
}

function describe({ code, severity, message }: OfxStatus): string {
  return `code ${code}, ${explainStatus(code, severity).meaning}${message ? ` ("${oneLine(message)}")` : ""}`;
}

function refusal(what: string, status: OfxStatus): FormatError {
  const reason = `the bank refused ${what} with ${describe(status)}. Download the statement again.`;
  return new FormatError("bank-refused", reason, { line: status.line });
}
