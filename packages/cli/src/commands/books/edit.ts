import {
  type Amount,
  type Banking,
  BankingError,
  categoryEdit,
  type Day,
  type Edit,
  messageOf,
  oneLine,
  quote,
  type SplitPart,
  type StoredTransaction,
  type Transaction,
  transactionJson,
  UsageError,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import {
  amountOption,
  currencyOption,
  dayOption,
  jsonOption,
  listOption,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import { categoryOf } from "../../row-columns.ts";
import type { Session } from "../../session.ts";
import { describeRow } from "../history/rows.ts";
import { rulesOf } from "./flags.ts";

interface EditFlags {
  payee?: string;
  category?: string;
  note?: string;
  flag?: string;
  tag?: string[];
  split?: string[];
  json?: boolean;
}

interface AddFlags extends EditFlags, SelectorOptions {
  date: Day;
  amount: Amount;
  payee: string;
  currency?: string;
  purpose?: string;
  check?: string;
}

function editOptions(): Option[] {
  return [
    new Option("--category <name>", "such as Expenses:Groceries"),
    listOption("--split <category=part>", "a part: an amount, a share such as 40%, or nothing for the rest").conflicts(
      "category",
    ),
    new Option("--note <text>", "a note of your own"),
    listOption("--tag <tag>", "a tag, in place of earlier ones"),
    new Option("--flag <flag>", "! marks the journal entry"),
    jsonOption(),
  ];
}

/** A part as it is typed: `12.50`, `40%`, `1/3`, or nothing for the rest. */
export function splitPart(category: string, size: string): SplitPart {
  if (size === "") return { category };
  return /[%/]/.test(size) ? { category, share: size } : { category, amount: size.replace(/,(\d\d?)$/, ".$1") };
}

/** An empty text clears its field. */
function editOf(flags: EditFlags, row: Pick<Transaction, "amount" | "currency">): Edit {
  const [payee, note, flag] = [flags.payee, flags.note, flags.flag].map((text) => (text === "" ? null : text));
  const parts = flags.split?.map((text) => {
    const [, category = text, size = ""] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
    return splitPart(category, size.trim());
  });
  const categories = parts ?? (flags.category === "" ? null : flags.category);
  return {
    payee,
    note,
    flag,
    tags: flags.tag?.filter(Boolean),
    ...(categories === undefined ? {} : categoryEdit(row, categories)),
  };
}

export function editCommand(): Command {
  return defineCommand<EditFlags & { remove?: boolean }, [string]>({
    usage: "edit <id>",
    summary: "Change a transaction's payee, category or note",
    details:
      'Your edit wins over the rules, and the bank\'s text is kept beneath it. "" clears a field. `search` shows the ids.',
    options: [
      new Option("--payee <name>", "the other party"),
      ...editOptions(),
      new Option("--remove", "remove a row that was entered with `add`"),
    ],
    examples: [
      "edit 3f9c2a71b0-4 --category Expenses:Gifts --note 'For Kim'",
      "edit 3f9c2a71b0-4 --split Expenses:Home=12.50 --split Expenses:Groceries",
    ],
    async run(session, flags, id) {
      const banking = await session.banking();
      if (flags.remove) {
        await banking.history.remove(id);
        return session.messages.info(`Removed ${id}.`);
      }
      const row = await banking.history.get(id);
      if (!row)
        throw new BankingError(
          "no-such-transaction",
          `There is no transaction ${quote(id)}. \`banking-tool search\` shows the ids.`,
        );
      const edit = editOf(flags, row);
      if (Object.values(edit).every((value) => value === undefined)) {
        throw new UsageError(
          "missing-argument",
          "Say what to change: --payee, --category, --split, --note, --tag or --flag.",
        );
      }
      await show(session, banking, await banking.history.edit(id, edit), flags);
    },
  });
}

export function addCommand(): Command {
  return defineCommand<AddFlags>({
    usage: "add",
    summary: "Enter a transaction by hand",
    details: "Prints its id. When the bank's row arrives, it takes this one over, with your payee and category.",
    options: [
      dayOption("--date <date>", "its day").makeOptionMandatory(),
      amountOption("--amount <amount>", "money out is negative").makeOptionMandatory(),
      new Option("--payee <name>", "the other party").makeOptionMandatory(),
      new Option("--purpose <text>", "what it was for"),
      new Option("--check <number>", "the cheque's number"),
      currencyOption("by default, the account's"),
      ...editOptions(),
      ...selectorOptions(),
    ],
    examples: ["add --account 1001 --date 2024-03-05 --amount -40 --payee 'Piano teacher' --category Expenses:Music"],
    async run(session, flags) {
      const banking = await session.banking();
      const account = await banking.accounts.one(selectorOf(flags));
      const { date, amount, payee, purpose, check: checkNumber, currency = account.currency } = flags;
      const edit = editOf(flags, { amount, currency });
      const row = await banking.history.add({
        ...edit,
        accountId: account.id,
        date,
        amount,
        currency,
        payee,
        purpose,
        checkNumber,
      });
      if (!flags.json) await session.output.write(`${row.id}\n`);
      await show(session, banking, row, flags);
    },
  });
}

/** The row as the books now have it. It is stored by now, so a mistake in the rules must not fail the command. */
async function show(
  session: Session,
  { books }: Banking,
  stored: StoredTransaction,
  { json }: EditFlags,
): Promise<void> {
  const filter = { accounts: { id: stored.accountId }, from: stored.date, to: stored.date, pending: true };
  const view = await books
    .view(filter, rulesOf(session, {}))
    .catch((error: unknown) => session.messages.warn(messageOf(error)));
  const row = view?.accounts[0]?.transactions.find(({ id }) => id === stored.id) ?? stored;
  if (json)
    await session.output.json(transactionJson(row, { id: stored.accountId, accountNumber: stored.accountNumber }));
  else session.messages.info(oneLine(`${describeRow(row)}  ${categoryOf(row) ?? ""}`).trimEnd());
}
