import {
  ACCOUNT_TYPES,
  type AccountType,
  FREQUENCIES,
  type Frequency,
  type KnownAccount,
  type Party,
  type PaymentFields,
  type PaymentRequest,
  type PaymentType,
  paymentFromFields,
  readPaymentFile,
  requireOwnAccount,
  UsageError,
} from "@banking-tool/client";
import { type Command, InvalidArgumentError, Option } from "commander";
import { defineCommand } from "../../command.ts";
import {
  countOption,
  dayOption,
  jsonOption,
  listOption,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import type { Session } from "../../session.ts";
import { writeContext } from "../../write-context.ts";
import { placeOrder } from "./place-order.ts";

interface Options extends SelectorOptions, Omit<PaymentFields, "rname" | "purpose"> {
  rname?: string[];
  purpose?: string[];
  rtype?: AccountType;
  raddress?: Party["address"];
  payeeId?: string;
  bill?: boolean;
  instant?: boolean;
  repeat?: Frequency;
  times?: number;
  from?: string;
  ignoreColumn?: string[];
  key?: string;
  allowRepeat?: boolean;
  acceptPayeeMismatch?: boolean;
  forceCheck?: boolean;
  dryRun?: boolean;
  exec?: boolean;
  ctxfile?: string;
  json?: boolean;
}

const HELP = {
  transfer: {
    summary: "Put a transfer into the queue",
    examples: [
      "transfer --account 1001 --raccount 1002 --value 250:USD --key savings-2024-05 -x",
      "transfer --account club --riban DE02120300000000202051 --rname 'Town Hall' --value 123,45:EUR --purpose Rent",
      "transfer --account firm --from wages.csv --key wages-2024-05",
    ],
  },
  debitnote: {
    summary: "Put a SEPA direct debit into the queue",
    examples: ["debitnote --account club --from dues.csv --creditor-id DE98ZZZ09999999999 --key dues-2024"],
  },
};

export function paymentCommand(type: PaymentType): Command {
  return defineCommand<Options>({
    usage: type,
    ...HELP[type],
    details: "Prints the job's id; `exec` or -x sends it. With --key, running it again is the same job.",
    options: [...commonOptions(), ...(type === "transfer" ? transferOptions() : debitOptions()), ...selectorOptions()],
    async run(session, options) {
      const account = await (await session.banking()).accounts.one(selectorOf(options));
      const { dryRun, json, exec } = options;
      const ctxfile = exec ? options.ctxfile : undefined;
      await placeOrder(session, account, await requestOf(session, type, account, options), {
        dryRun,
        json,
        ctxfile,
        run: exec ? "queue" : undefined,
        async write(_job, result): Promise<void> {
          if (ctxfile && result) await writeContext(session, "ctx", result.context, { outfile: ctxfile });
        },
      });
    },
  });
}

function commonOptions(): Option[] {
  return [
    new Option("--value <amount>", "such as 123.45:EUR or 123,45:EUR"),
    listOption("--rname <name>", "the other party's name"),
    new Option("--riban <iban>", "their IBAN"),
    new Option("--rbic <bic>", "their BIC"),
    new Option("--rbank <code>", "their bank code or routing number"),
    new Option("--raccount <number>", "their account number"),
    new Option("--rstreet <street>", "their street and house number"),
    new Option("--rpostcode <code>", "their postcode"),
    new Option("--rtown <town>", "their town"),
    new Option("--rcountry <code>", "their country, such as CH"),
    listOption("--purpose <text>", "a line of the purpose; may be repeated"),
    new Option("--reference <reference>", "a structured creditor reference (RF...), in place of a purpose"),
    dayOption("--date <date>", "when to pay or collect"),
    new Option("--end-to-end-id <id>", "your own reference, new for the account"),
    new Option("--from <file>", "a batch in CSV, with columns named like these flags; needs --key"),
    listOption("--ignore-column <title>", "with --from: leave this column unread"),
    new Option("--key <key>", "your name for this order: it is never queued twice"),
    new Option("--allow-repeat", "even if it repeats payments of a recent or unfinished order"),
    new Option("--force-check", "also refuse bank details that cannot be confirmed"),
    new Option("--dry-run", "show what would be sent, and queue nothing"),
    new Option("-x, --exec", "then run the queue"),
    new Option("-c, --ctxfile <file>", "with -x: write what the run delivered to this file"),
    // Neither OFX nor SEPA has text keys.
    countOption("--textkey <number>", "accepted for the classic tool's sake").hideHelp(),
    jsonOption(),
  ];
}

function transferOptions(): Option[] {
  return [
    new Option("--instant", "a SEPA instant transfer"),
    new Option("--accept-payee-mismatch", "even if the bank finds that the name does not fit the account"),
    new Option("--rtype <type>", "OFX: their account's type (default: checking)").choices(ACCOUNT_TYPES),
    new Option("--bill", "OFX: pay through the bank's bill payment service"),
    new Option("--payee-id <id>", "with --bill: the bank's id of the payee"),
    new Option("--raddress <address>", "with --bill: 'STREET, CITY, STATE, POSTAL CODE, PHONE'").argParser(
      parseAddress,
    ),
    new Option("--repeat <frequency>", "OFX: make it a standing order").choices(FREQUENCIES),
    countOption("--times <count>", "with --repeat: how many payments (default: no end)"),
  ];
}

function debitOptions(): Option[] {
  return [
    new Option("--creditor-id <id>", "your SEPA creditor id (default: the account's setting)"),
    new Option("--mandate-id <id>", "the mandate's reference"),
    dayOption("--mandate-date <date>", "when it was signed"),
    new Option("--sequence <type>", "first, recurring (the default), final or once; or FRST, RCUR, FNAL, OOFF"),
    new Option("--scheme <scheme>", "CORE (the default) or B2B"),
  ];
}

function parseAddress(text: string): Party["address"] {
  const [street, city, state, postalCode, phone, ...rest] = text.split(",").map((part) => part.trim());
  if (street && city && state && postalCode && rest.length === 0) return { street, city, state, postalCode, phone };
  throw new InvalidArgumentError("Write STREET, CITY, STATE, POSTAL CODE, PHONE.");
}

async function requestOf(
  session: Session,
  type: PaymentType,
  account: KnownAccount,
  options: Options,
): Promise<PaymentRequest> {
  const { from, key, date, bill, instant, forceCheck, allowRepeat, acceptPayeeMismatch, repeat, times } = options;
  const fields: PaymentFields = { ...options, rname: options.rname?.join(" "), purpose: options.purpose?.join("\n") };
  if (times !== undefined && (!repeat || times === 0))
    throw new UsageError("bad-argument", "--times takes a count above 0, with --repeat.");
  const order = {
    type,
    account,
    key,
    date,
    bill,
    instant,
    forceCheck,
    allowRepeat,
    acceptPayeeMismatch,
    recurrence: repeat && { frequency: repeat, count: times },
  };
  if (from === undefined) {
    if (fields.value === undefined)
      throw new UsageError("missing-argument", "Give the amount with --value, or a batch with --from.");
    const payment = paymentFromFields(fields);
    const address = options.raddress ?? payment.party.address;
    const party = { ...payment.party, accountType: options.rtype, payeeId: options.payeeId, address };
    return { ...order, ...payment, party };
  }
  if (key === undefined && !options.dryRun) {
    throw new UsageError(
      "missing-argument",
      "A batch needs a --key, such as wages-2024-05, so that it cannot be queued twice.",
    );
  }
  const batch = await readPaymentFile(from, fields, { ignoreColumns: options.ignoreColumn });
  requireOwnAccount(batch, account);
  session.warnAll(batch.warnings);
  return { ...order, payments: batch.payments };
}
