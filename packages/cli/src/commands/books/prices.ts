import type { Day, Price } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand, defineGroup } from "../../command.ts";
import { dayOption, jsonOption, outfileOption, type RangeOptions, rangeOptions } from "../../options.ts";
import type { ListOptions } from "../../output.ts";
import type { Column } from "../../table.ts";
import { count } from "../../wording.ts";
import { rulesOf } from "./flags.ts";

const COLUMNS: Column<Price>[] = [
  { title: "Date", cell: ({ date }) => date },
  { title: "One", cell: ({ from }) => from },
  { title: "Is", cell: ({ rate }) => rate, right: true },
  { title: "", cell: ({ to }) => to },
  { title: "Source", cell: ({ source }) => source, style: () => "dim" },
];

export function pricesCommand(): Command {
  return defineGroup("prices", "Exchange rates and the prices of securities", [
    defineCommand<{ date?: Day }, [string, string, string]>({
      usage: "add <from> <to> <rate>",
      summary: "Say that one FROM is RATE of TO, from a day on",
      options: [dayOption("--date <date>", "the first day on which it holds (default: today)")],
      examples: ["prices add EUR USD 1.08 --date 2024-03-01"],
      async run(session, { date }, from, to, typed) {
        const rate = typed.replace(/^(\d+),(\d{1,2}|\d{4,})$/, "$1.$2");
        const price = await (await session.banking()).books.prices.add({ from, to, rate, date });
        session.messages.info(`From ${price.date} on, one ${price.from} is ${price.rate} ${price.to}.`);
      },
    }),
    defineCommand<{ currency?: string }, [string[]]>({
      usage: "import <files...>",
      summary: "Store the ECB's rates, or the price lines of a Ledger, hledger or Beancount file",
      options: [new Option("--currency <code>", "what $, ¥ or kr stands for, if your accounts do not tell")],
      examples: ["prices import eurofxref-hist.csv", "prices import prices.journal"],
      async run(session, { currency }, files) {
        const { books } = await session.banking();
        for (const file of files) {
          await books.prices.import(file, { currency }).then(
            (prices) => session.messages.info(`${file}: ${count(prices.length, "price")} stored.`),
            (error: unknown) => session.fail(error),
          );
        }
      },
    }),
    defineCommand<RangeOptions & ListOptions, [string | undefined]>({
      usage: "list [name]",
      summary: "List the stored prices and those that your statements show",
      options: [jsonOption(), outfileOption(), ...rangeOptions()],
      examples: ["prices list USD --fromdate 2024-01-01"],
      async run(session, options, name) {
        const filter = { of: name, from: options.fromdate, to: options.todate, ...rulesOf(session, {}) };
        await session.output.list(await (await session.banking()).books.prices.list(filter), COLUMNS, options);
      },
    }),
    defineCommand<{ date: Day }, [string, string]>({
      usage: "remove <from> <to>",
      summary: "Remove a price that was added or imported",
      options: [dayOption("--date <date>", "its day").makeOptionMandatory()],
      examples: ["prices remove EUR USD --date 2024-03-01"],
      async run(session, { date }, from, to) {
        await (await session.banking()).books.prices.remove({ from, to, date });
        session.messages.info("Removed.");
      },
    }),
  ]);
}
