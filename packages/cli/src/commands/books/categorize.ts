import { type Categorizer, transactionJson, type UncategorizedRow } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import {
  jsonOption,
  type RangeOptions,
  rangeOptions,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import { ROW_COLUMNS } from "../../row-columns.ts";
import type { Session } from "../../session.ts";
import { count } from "../../wording.ts";
import { rulesOf, rulesOption } from "./flags.ts";

interface Options extends SelectorOptions, RangeOptions {
  rules?: string;
  journal?: string;
  acceptGuesses?: boolean;
  json?: boolean;
}

interface Guessed extends UncategorizedRow {
  guess: string | undefined;
}

export function categorizeCommand(): Command {
  return defineCommand<Options>({
    usage: "categorize",
    summary: "Give categories to the rows that have none",
    details:
      "On a terminal it asks about each, offering a guess from your earlier choices. Elsewhere it lists them with the guesses, and changes nothing.",
    options: [
      new Option("--journal <file>", "also learn from this hledger, Ledger or Beancount journal"),
      new Option("--accept-guesses", "ask nothing: store every guess, flagged as one"),
      rulesOption(),
      jsonOption(),
      ...rangeOptions(),
      ...selectorOptions(),
    ],
    examples: ["categorize --journal main.journal", "categorize --accept-guesses"],
    async run(session, options) {
      const { journal, fromdate: from, todate: to } = options;
      const { books } = await session.banking();
      const categorizer = await books.categorizer({
        accounts: selectorOf(options),
        from,
        to,
        journal,
        ...rulesOf(session, options),
      });
      const rows = await categorizer.uncategorized();
      if (options.acceptGuesses) return acceptGuesses(session, categorizer, rows, options);
      if (!session.prompt || options.json) {
        await list(
          session,
          rows.map((open) => ({ ...open, guess: categorizer.guess(open.row) })),
          options,
        );
        return session.messages.info(
          `${count(rows.length, "row")} without a category. Nothing was changed: run this on a terminal, or use \`edit\` or --accept-guesses.`,
        );
      }
      const { Interview } = await import("./interview.ts");
      const left = rows.length > 0 ? await new Interview(session, categorizer).run(rows) : 0;
      session.messages.info(
        left > 0
          ? `${count(left, "row")} left. Run \`banking-tool categorize\` to go on.`
          : "Every row has a category.",
      );
    },
  });
}

async function acceptGuesses(
  session: Session,
  categorizer: Categorizer,
  rows: readonly UncategorizedRow[],
  options: Options,
): Promise<void> {
  const guesses = await categorizer.applyGuesses(rows.map(({ row }) => row));
  const applied = rows.map((open, index) => ({ ...open, guess: guesses[index] })).filter(({ guess }) => guess);
  await list(session, applied, options);
  session.messages.info(
    `Guessed ${applied.length} of ${count(rows.length, "row")}. They are flagged ! and tagged "guessed" until you confirm them.`,
  );
}

function list({ output }: Session, rows: readonly Guessed[], { json }: Options): Promise<void> {
  if (json)
    return output.json(
      rows.map(({ row, account, guess }) => ({ ...transactionJson(row, account), guess: guess ?? null })),
    );
  return output.list<Guessed>(rows, [...ROW_COLUMNS, { title: "Guess", cell: ({ guess }) => guess }]);
}
