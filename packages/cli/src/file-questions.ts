import { basename, extname } from "node:path";
import {
  type Answers,
  isFormatError,
  type OpenQuestion,
  oneLine,
  type ReadOptions,
  type ReadResult,
  typedAnswers,
  withAnswers,
} from "@banking-tool/client";
import type { TerminalPrompt } from "./prompts.ts";
import type { Session } from "./session.ts";
import { type Column, tableLines } from "./table.ts";

const MOST_PASSWORDS = 3;

interface Attempt<Result> {
  file: string;
  options: ReadOptions;
  /** Whether the answers may be saved as a profile. */
  saves: boolean;
  run(options: ReadOptions): Promise<Result>;
  readOf(result: Result): ReadResult;
}

/** Reads a file. On a terminal it asks what the file leaves open, and saves the answers as a profile. */
export async function readAsking<Result>(session: Session, attempt: Attempt<Result>): Promise<Result> {
  const { file, saves, run, readOf } = attempt;
  const { prompt } = session;
  if (!prompt || file === "-") return run(attempt.options);
  let options: ReadOptions = { ...attempt.options, canAsk: true };
  const asked = new Set<string>();
  for (let attempts = 0; ; ) {
    try {
      const result = await run(options);
      // The year belongs to this file alone.
      const isOfLayout = asked.size > (options.year === attempt.options.year ? 0 : 1);
      if (saves && isOfLayout) await saveAnswers(session, readOf(result), file);
      return result;
    } catch (error) {
      if (
        isFormatError(error) &&
        /^(password-needed|wrong-password)$/.test(error.code) &&
        ++attempts <= MOST_PASSWORDS
      ) {
        const message = `${attempts > 1 ? "That did not open it. " : ""}Password of ${basename(error.file ?? file)}`;
        options = { ...options, password: await prompt.ask({ message, secret: true }) };
        continue;
      }
      if (!isFormatError(error) || !error.question || asked.has(error.question.text)) throw error;
      showRows(session, file, error.question);
      asked.add(error.question.text);
      options = withAnswers(options, await ask(prompt, error.question));
    }
  }
}

function showRows(session: Session, file: string, { rows }: OpenQuestion): void {
  const width = Math.max(0, ...rows.map((row) => row.length));
  const columns = Array.from(
    { length: width },
    (_, index): Column<string[]> => ({ title: String(index + 1), cell: (row) => row[index], shrinks: true }),
  );
  session.messages.endProgress();
  process.stderr.write([`${oneLine(basename(file))}:\n`, ...tableLines(rows, columns)].join(""));
}

async function ask(prompt: TerminalPrompt, question: OpenQuestion): Promise<Answers> {
  const { text, choices, typed } = question;
  if (typed) {
    const wanted = typed.kind === "year" ? "Type four digits, such as 2026." : "Type a code, such as USD.";
    const answer = await prompt.text(text, (answer) => (typedAnswers(question, answer) ? undefined : wanted));
    return typedAnswers(question, answer) ?? {};
  }
  const options = choices.map(({ label }, index) => ({ value: String(index), label }));
  return choices[Number(await prompt.select(text, options))]?.answers ?? {};
}

async function saveAnswers(session: Session, read: ReadResult, file: string): Promise<void> {
  if (!read.profile) return;
  const saved = await (await session.formats()).saveAnswers(read, basename(file, extname(file)));
  session.messages.info(`Saved your answers as the profile ${saved}`);
}
