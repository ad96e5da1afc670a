import { type Answers, type ErrorCode, FormatError, flagsFor, type OpenQuestion, quote } from "@banking-tool/sdk";
import type { Row } from "./grid/grid.ts";
import type { Table } from "./infer/tables.ts";

const SHOWN_ROWS = 5;

interface Asking {
  /** What the file leaves open, for the message. */
  reason: string;
  text: string;
  choices: readonly (readonly [label: string, answers: Answers])[];
  typed?: OpenQuestion["typed"];
  /** What the message advises, where the choices' flags do not say it all. */
  advice?: string;
  line?: number;
}

/** A refusal that names the flags that settle it, and carries the question for whoever can ask it. */
export function ask(code: ErrorCode, { reason, text, choices, typed, advice, line }: Asking): FormatError {
  const flags = choices.map(([label, answers]) => `${flagsFor(answers)} (${label})`);
  const question: OpenQuestion = {
    text,
    rows: [],
    choices: choices.map(([label, answers]) => ({ label, answers })),
    ...(typed && { typed }),
  };
  return new FormatError(code, `${reason} ${advice ?? `Give ${flags.join(" or ")}.`}`, { line }, question);
}

const MEANINGS = {
  in: "money in",
  out: "money out",
  cashless: "securities moved, and no money",
  booked: "a booked transaction",
  pending: "still pending",
  opening: "the opening balance",
  skip: "leave such rows out",
};

export function askWord(
  code: ErrorCode,
  reason: string,
  word: string,
  meanings: readonly (keyof typeof MEANINGS)[],
  line: number,
): FormatError {
  const choices = meanings.map((meaning) => [MEANINGS[meaning], { words: { [word]: meaning } }] as const);
  return ask(code, { reason, text: `What is a row with ${quote(word)}?`, choices, line });
}

/** Gives a question the table's first rows, and the one that it is about. */
export function showRows({ question, line }: FormatError, { header, body }: Table): void {
  if (!question || question.rows.length > 0) return;
  const rows = new Set<Row | undefined>([header, ...body.slice(0, SHOWN_ROWS), body.find((row) => row.line === line)]);
  question.rows = [...rows].flatMap((row) => (row ? [row.cells] : []));
}
