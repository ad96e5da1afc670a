import type { History, HistoryFilter, ReviewItem } from "@banking-tool/client";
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
import type { Choice, TerminalPrompt } from "../../prompts.ts";
import type { Session } from "../../session.ts";
import type { Column } from "../../table.ts";
import { money } from "../../wording.ts";
import { originOf } from "./imports.ts";
import { describeRow, forJson, textOf } from "./rows.ts";

interface ReviewOptions extends SelectorOptions, RangeOptions {
  json?: boolean;
}

const QUESTIONS: Record<ReviewItem["kind"], string> = {
  doubtful: "held: may be a repeat",
  hold: "held: may be a card hold",
  entered: "held: may be a row that you entered",
  missing: "no longer at the bank",
};

const COLUMNS: Column<ReviewItem>[] = [
  { title: "Id", cell: ({ id }) => id },
  { title: "Account", cell: ({ accountNumber }) => accountNumber },
  { title: "Date", cell: ({ date }) => date },
  { title: "Amount", cell: money, right: true },
  { title: "Text", cell: textOf, shrinks: true },
  { title: "From", cell: ({ origins }) => origins.own.map(originOf).at(-1), shrinks: true },
  { title: "Why", cell: ({ kind }) => QUESTIONS[kind] },
  {
    title: "Candidate",
    cell: ({ candidate, origins }) =>
      candidate &&
      [candidate.id, describeRow(candidate), ...origins.candidate.slice(-1).map((one) => `(${originOf(one)})`)].join(
        " ",
      ),
    shrinks: true,
  },
];

export function reviewCommand(): Command {
  const review = defineCommand<ReviewOptions>({
    usage: "review",
    summary: "List the doubtful rows; on a terminal, ask about each",
    options: [jsonOption(), ...rangeOptions(), ...selectorOptions()],
    examples: ["review", "review merge k3f9x2m1ab-17", "review keep k3f9x2m1ab-17"],
    async run(session, options) {
      const { accounts, history } = await session.banking();
      const filter = { accounts: selectorOf(options), from: options.fromdate, to: options.todate };
      await accounts.select(filter.accounts);
      if (session.prompt && session.output.isTerminal() && !options.json) {
        return askAboutEach(session, session.prompt, history, filter);
      }
      const items = await history.review(filter);
      await (options.json ? session.output.json(items.map(toJson)) : session.output.list(items, COLUMNS));
    },
  });
  return review.addCommand(mergeCommand()).addCommand(keepCommand()).addCommand(dropCommand());
}

function toJson({ candidate, candidates, ...item }: ReviewItem): object {
  return { ...forJson(item), candidate: candidate && forJson(candidate), candidates: candidates.map(forJson) };
}

/** Each answer may settle other rows, so the list is read anew. */
async function askAboutEach(
  session: Session,
  prompt: TerminalPrompt,
  history: History,
  filter: HistoryFilter,
): Promise<void> {
  const asked = new Set<string>();
  for (;;) {
    const items = await history.review(filter);
    const item = items.find(({ id }) => !asked.has(id));
    if (!item)
      return session.messages.info(items.length > 0 ? `Left for later: ${items.length}.` : "Nothing to review.");
    asked.add(item.id);
    session.messages.info(`Account ${item.accountNumber ?? item.accountId}: ${item.reason}.`);
    const files = [...item.origins.own.slice(-1), ...item.origins.candidate.slice(-1)].map(originOf);
    if (files.length > 0) session.messages.info(`From ${files.join(", beside ")}.`);
    const answer = await prompt.select(describeRow(item), choicesFor(item));
    if (answer === "keep") await history.keep(item.id);
    else if (answer === "drop") await history.drop(item.id);
    else if (answer !== "later") await history.merge(item.id, answer);
  }
}

function choicesFor({ held, candidates }: ReviewItem): Choice<string>[] {
  return [
    ...candidates.map((candidate) => ({ value: candidate.id, label: `The same as ${describeRow(candidate)}` })),
    { value: "keep", label: held ? "A transaction of its own" : "Keep it" },
    ...(held ? [] : [{ value: "drop", label: "Drop it: the bank never booked it" }]),
    { value: "later", label: "Decide later" },
  ];
}

function mergeCommand(): Command {
  return defineCommand<{ into?: string }, [string]>({
    usage: "merge <id>",
    summary: "Say that a row is the same as its candidate",
    options: [new Option("--into <id>", "another transaction than the candidate; any two rows can be merged")],
    examples: ["review merge k3f9x2m1ab-17", "review merge k3f9x2m1ab-17 --into 0p7c5hw2de-4"],
    async run(session, { into }, id) {
      await (await session.banking()).history.merge(id, into);
      session.messages.info(`Merged ${id}.`);
    },
  });
}

function keepCommand(): Command {
  return defineCommand<object, [string]>({
    usage: "keep <id>",
    summary: "Say that a row is a transaction of its own",
    details: "Given a transaction that is not up for review, splits off the rows that were merged into it.",
    examples: ["review keep k3f9x2m1ab-17"],
    async run(session, _options, id) {
      await (await session.banking()).history.keep(id);
      session.messages.info(`Kept ${id} as a transaction of its own.`);
    },
  });
}

function dropCommand(): Command {
  return defineCommand<object, [string]>({
    usage: "drop <id>",
    summary: "Say that a row is no transaction, such as a hold that never booked",
    examples: ["review drop k3f9x2m1ab-17"],
    async run(session, _options, id) {
      await (await session.banking()).history.drop(id);
      session.messages.info(`Dropped ${id}. \`banking-tool review keep ${id}\` brings it back.`);
    },
  });
}
