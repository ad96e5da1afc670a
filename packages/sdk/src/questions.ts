/** What a person can say of a file that leaves it open. Each has a flag, and is remembered for the account and layout. */
export interface Answers {
  /** An importer that cannot tell the order throws the code `ambiguous-date-order`. */
  dateOrder?: "dmy" | "mdy" | "ymd";
  /** True: the signs are the opposite of what is written. False: as written. Left out: as the evidence shows. */
  invert?: boolean;
  /** Nobody's answer: what the last file that had evidence showed of `invert`. A later file may contradict it. */
  invertedBefore?: boolean;
  /** The year of the last row, for a file that states none. It is never remembered. */
  year?: number;
  decimal?: "point" | "comma";
  /** Whether whole numbers count cents. */
  cents?: boolean;
  /** A field's column, by its name or its number from 1, such as `{ amount: "3" }`. */
  columns?: Record<string, string>;
  /** What a table's word means: `in`, `out`, `cashless`, `booked`, `pending`, `skip` or a currency's code. */
  words?: Record<string, string>;
  /** The one sheet of a workbook to read. */
  sheet?: string;
}

export interface QuestionChoice {
  label: string;
  answers: Answers;
}

/** What a file leaves open, as plain data that a terminal and a web page can both ask. */
export interface OpenQuestion {
  /** One sentence, such as "Which comes first in 03/04/2024?" */
  text: string;
  /** The cells of the header, if there is one, and of the first rows that the question is about. */
  rows: string[][];
  choices: QuestionChoice[];
  /** Present where the answer may be typed: a year, or the currency that `word` stands for. */
  typed?: { kind: "year" } | { kind: "currency"; word: string };
}

/** The answers that a typed text gives, or undefined if it is none. */
export function typedAnswers({ typed }: OpenQuestion, text: string): Answers | undefined {
  const value = text.trim().toUpperCase();
  if (typed?.kind === "year") return /^(19|20|21)\d\d$/.test(value) ? { year: Number(value) } : undefined;
  return typed && /^[A-Z]{3}$/.test(value) ? { words: { [typed.word]: value } } : undefined;
}

/** The options with these answers laid over them. What is undefined in the answers leaves them alone. */
export function withAnswers<Options extends Answers>(options: Options, answers: Answers): Options {
  const merged = { ...options, ...Object.fromEntries(Object.entries(answers).filter(([, it]) => it !== undefined)) };
  if (options.columns && answers.columns) merged.columns = { ...options.columns, ...answers.columns };
  if (options.words && answers.words) merged.words = { ...options.words, ...answers.words };
  return merged;
}

/** The flags that give these answers, as they are typed in a shell. */
export function flagsFor({ dateOrder, invert, year, decimal, cents, columns, words, sheet }: Answers): string {
  const pairs = (flag: string, record: Record<string, string> = {}): string[] =>
    Object.entries(record).map(([key, value]) => `${flag} ${shellWord(`${key}=${value}`)}`);
  return [
    dateOrder && `--date-order ${dateOrder}`,
    invert !== undefined && (invert ? "--invert" : "--no-invert"),
    year && `--year ${year}`,
    decimal && `--decimal ${decimal}`,
    cents !== undefined && (cents ? "--cents" : "--no-cents"),
    ...pairs("--column", columns),
    ...pairs("--word", words),
    sheet && `--sheet ${shellWord(sheet)}`,
  ]
    .filter(Boolean)
    .join(" ");
}

function shellWord(text: string): string {
  return /^[\p{L}\d=_./+-]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
