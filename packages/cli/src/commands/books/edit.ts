import {
  type Amount,
  type Banking,
  categoryEdit,
  type Day,
  messageOf,
  oneLine,
  type RowChanges,
  type SplitPart,
  type StoredTransaction,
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
import { addThroughForm } from "./form.ts";

interface EditFlags {
  payee?: string;
  category?: string;
  note?: string;
  flag?: string;
  tag?: string[];
  split?: string[];
  transfer?: boolean;
  json?: boolean;
}

interface AddFlags extends EditFlags, SelectorOptions {
  form?: string;
  date?: Day;
  amount?: Amount;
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
    new Option("--transfer", "it is money between your own accounts"),
  ];
}

/** A part as it is typed: `12.50`, `40%`, `1/3`, or nothing for the rest. */
export function splitPart(category: string, size: string): SplitPart {
  if (size === "") return { category };
  return /[%/]/.test(size) ? { category, share: size } : { category, amount: size.replace(/,(\d\d?)$/, ".$1") };
}

/** An empty text clears its field. */
function changesOf(flags: EditFlags): RowChanges {
  const [payee, note, flag, category] = [flags.payee, flags.note, flags.flag, flags.category].map((text) =>
    text === "" ? null : text,
  );
  const parts = flags.split?.map((text) => {
    const [, name = text, size = ""] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
    return splitPart(name, size.trim());
  });
  return { payee, note, flag, tags: flags.tag?.filter(Boolean), transfer: flags.transfer, category: parts ?? category };
}

export function editCommand(): Command {
  return defineCommand<EditFlags & { remove?: boolean }, [string[]]>({
    usage: "edit <ids...>",
    summary: "Change a transaction's payee, category or note",
    details:
      'Your edit wins over the rules, and the bank\'s text is kept beneath it. "" clears a field. `search` shows the ids.',
    options: [
      new Option("--payee <name>", "the other party"),
      ...editOptions(),
      new Option("--no-transfer", "it is not"),
      new Option("--remove", "remove a row that was entered with `add`"),
    ],
    examples: [
      "edit 3f9c2a71b0-4 --category Expenses:Gifts --note 'For Kim'",
      "edit 3f9c2a71b0-4 --split Expenses:Home=12.50 --split Expenses:Groceries",
    ],
    async run(session, flags, ids) {
      const banking = await session.banking();
      if (flags.remove) {
        for (const id of ids) {
          await banking.history.remove(id);
          session.messages.info(`Removed ${id}.`);
        }
        return;
      }
      const changes = changesOf(flags);
      if (Object.values(changes).every((value) => value === undefined)) {
        throw new UsageError(
          "missing-argument",
          "Say what to change: --payee, --category, --split, --note, --tag, --flag or --transfer.",
        );
      }
      await banking.books.edit(ids, changes);
      for (const id of ids) {
        const row = await banking.history.get(id);
        if (row) await show(session, banking, row, flags);
      }
    },
  });
}

export function addCommand(): Command {
  const fields = [
    dayOption("--date <date>", "its day"),
    amountOption("--amount <amount>", "money out is negative"),
    new Option("--payee <name>", "the other party"),
    new Option("--purpose <text>", "what it was for"),
    new Option("--check <number>", "the cheque's number"),
    currencyOption("by default, the account's"),
    ...editOptions(),
    ...selectorOptions(),
  ];
  const others = fields.map((option) => option.attributeName()).filter((name) => name !== "json");
  return defineCommand<AddFlags, [string[]]>({
    usage: "add [field=value...]",
    summary: "Enter a transaction by hand",
    details: "Prints its id. When the bank's row arrives, it takes this one over, with your payee and category.",
    options: [
      new Option("--form <name>", "a form of forms.yaml, in place of the other flags").conflicts(others),
      ...fields,
    ],
    examples: [
      "add --account 1001 --date 2024-03-05 --amount -40 --payee 'Piano teacher' --category Expenses:Music",
      "add --form cash amount=4.50 shop=Bakery",
    ],
    async run(session, flags, words) {
      const banking = await session.banking();
      if (!flags.form && words.length > 0) throw new UsageError("missing-argument", "FIELD=VALUE goes with --form.");
      const row = await (flags.form ? addThroughForm(session, flags.form, words) : addFromFlags(banking, flags));
      if (!flags.json) await session.output.write(`${row.id}\n`);
      await show(session, banking, row, flags);
    },
  });
}

async function addFromFlags(
  { accounts, history, defaultCurrency }: Banking,
  flags: AddFlags,
): Promise<StoredTransaction> {
  const { date, amount, payee, purpose, check: checkNumber } = flags;
  if (!date || !amount || payee === undefined) {
    throw new UsageError("missing-argument", "Give --date, --amount and --payee, or a --form.");
  }
  const account = await accounts.one(selectorOf(flags));
  const currency = flags.currency ?? account.currency ?? defaultCurrency;
  const { category, ...edit } = changesOf(flags);
  const categories = category === undefined ? {} : categoryEdit({ amount, currency }, category);
  return history.add({
    ...edit,
    ...categories,
    accountId: account.id,
    date,
    amount,
    currency,
    payee,
    purpose,
    checkNumber,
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
