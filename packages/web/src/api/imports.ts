import {
  type AccountDetails,
  type Answers,
  type Banking,
  type DeliverySummary,
  type ImportResult,
  isBankingError,
  isFormatError,
  type OpenQuestion,
  type PlannedRow,
  type ReadOptions,
  type SourceFile,
  typedAnswers,
  type UndoResult,
  UsageError,
  withAnswers,
} from "@banking-tool/client";
import type { Activity, Confirmations } from "../activity.ts";

const SHOWN_ROWS = 200;
const SHOWN_IMPORTS = 200;

/** All that the user has said of a file so far. */
export interface FileChoices extends Pick<ReadOptions, "importer" | "encoding" | "skipBadRows"> {
  answers: Answers;
  account?: string;
  currency?: string;
  password?: string;
  confirmations?: Confirmations;
}

export interface ImportPlan extends DeliverySummary, Pick<ImportResult, "proof"> {
  explanation: string[];
  accounts: (AccountDetails & { isNew: boolean })[];
  lacksCurrency: boolean;
  /** The first of those that would change something, then known ones. */
  rows: PlannedRow[];
}

export interface ImportPreview extends Pick<FileChoices, "answers" | "confirmations"> {
  plan?: ImportPlan;
  /** Why there is no plan yet. */
  obstacle?: { code: string; message: string; question?: OpenQuestion };
}

/** A reply to an open question. */
export type FileReply = { answers: Answers } | { question: OpenQuestion; typed: string };

export interface ImportCalls {
  /** The names of the formats that can be read. */
  importers(): Promise<string[]>;
  previewImport(input: FileChoices & { reply?: FileReply }, file: SourceFile): Promise<ImportPreview>;
  importFile(input: FileChoices, file: SourceFile): Promise<ImportPlan>;
  imports(): Promise<DeliverySummary[]>;
  undoImport(input: { id: string }): Promise<UndoResult>;
}

export function importCalls(banking: Banking, activity: Activity): ImportCalls {
  const { history } = banking;

  async function run(file: SourceFile, choices: FileChoices, dryRun: boolean): Promise<ImportPlan> {
    const { answers, account, currency, password, importer, encoding, skipBadRows, confirmations = {} } = choices;
    const options = { ...answers, account, currency, password, importer, encoding, skipBadRows, canAsk: true, dryRun };
    const result = await activity.run(`Reading ${file.name}`, () =>
      activity.remembering(confirmations, () => history.import(file, options)),
    );
    return planOf(result, banking.defaultCurrency);
  }

  return {
    importers: async () =>
      (await banking.formats.list()).flatMap(({ kind, name }) => (kind === "importer" ? name : [])),
    async previewImport({ reply, ...choices }, file) {
      const answers = withAnswers(choices.answers, reply ? answersIn(reply) : {});
      const said = { answers, confirmations: choices.confirmations ?? {} };
      try {
        return { ...said, plan: await run(file, { ...choices, ...said }, true) };
      } catch (error) {
        // A mistyped currency is corrected in its own form, so the preview stays as it was.
        if (!isBankingError(error) || error.code === "bad-currency") throw error;
        const question = isFormatError(error) ? error.question : undefined;
        return { ...said, obstacle: { code: error.code, message: error.message, question } };
      }
    },
    importFile: (choices, file) => run(file, choices, false),
    imports: async () => (await history.imports()).slice(-SHOWN_IMPORTS).reverse(),
    undoImport: ({ id }) => history.undo(id),
  };
}

function answersIn(reply: FileReply): Answers {
  const answers = "answers" in reply ? reply.answers : typedAnswers(reply.question, reply.typed);
  if (answers) return answers;
  throw new UsageError("bad-answer", "Type a year such as 2026, or a currency's code such as USD.");
}

function planOf({ context, read, plan, newAccounts, ...summary }: ImportResult, defaultCurrency?: string): ImportPlan {
  const [changing, known]: [PlannedRow[], PlannedRow[]] = [[], []];
  for (const row of plan()) {
    const rows = row.outcome === "known" ? known : changing;
    if (rows.length < SHOWN_ROWS) rows.push(row);
  }
  const accounts = context.accounts.map(({ id, name, accountNumber, iban }) => {
    const created = newAccounts.find((account) => account.id === id);
    return { id, name, accountNumber: accountNumber ?? created?.accountNumber, iban, isNew: created !== undefined };
  });
  const isBare = ({ id, transactions }: (typeof context.accounts)[number]): boolean =>
    newAccounts.some((account) => account.id === id) && transactions.some((row) => !row.currency);
  return {
    ...summary,
    explanation: read.explanation,
    accounts: [...new Map(accounts.map((account) => [account.id, account])).values()],
    lacksCurrency: !defaultCurrency && context.accounts.some(isBare),
    rows: [...changing, ...known].slice(0, SHOWN_ROWS),
  };
}
