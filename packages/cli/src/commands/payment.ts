import {
  ACCOUNT_TYPES,
  type AccountType,
  accountLabel,
  BankingError,
  FREQUENCIES,
  type Frequency,
  type Job,
  type KnownAccount,
  oneLine,
  type Party,
  type PaymentFields,
  type PaymentRequest,
  type PaymentType,
  type PreparedOrder,
  paymentFromFields,
  readPaymentFile,
  UsageError,
} from "@banking-tool/client";
import { type Command, InvalidArgumentError, Option } from "commander";
import { withAdvice } from "../advice.ts";
import { defineCommand } from "../command.ts";
import { EXIT } from "../exit.ts";
import {
  countOption,
  dayOption,
  jsonOption,
  listOption,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../options.ts";
import { describeOrder, PAYMENT_COLUMNS } from "../orders.ts";
import { reportRun, reportUndecided } from "../run-report.ts";
import type { Session } from "../session.ts";
import { tableLines } from "../table.ts";
import { writeContext } from "../write-context.ts";

interface Options extends SelectorOptions, Omit<PaymentFields, "rname" | "purpose"> {
  rname?: string[];
  purpose?: string[];
  rtype?: AccountType;
  raddress?: Party["address"];
  payeeId?: string;
  bill?: boolean;
  repeat?: Frequency;
  times?: number;
  from?: string;
  key?: string;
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
      const { accounts, queue } = await session.banking();
      const account = await accounts.one(selectorOf(options));
      const request = await requestOf(session, type, account, options);
      const preview = await queue.preview(request);
      if ("prepared" in preview) {
        session.warnAll(preview.prepared.notes);
        if (options.dryRun) return showDryRun(session, account, preview.prepared, options);
        await confirm(session, account, preview.prepared, options);
      } else session.messages.info(`This key names job ${preview.repeatOf.id} already. Nothing new was queued.`);
      const job = "repeatOf" in preview ? preview.repeatOf : await queue.enqueue(request);
      if (!options.json) await session.output.write(`${job.id}\n`);
      const sends = options.exec && !options.dryRun && job.queue === "enqueued";
      const outcome = sends ? await send(session, job, options) : reportStanding(session, job);
      if (options.json) await session.output.json(outcome);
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
    listOption("--purpose <text>", "a line of the purpose; may be repeated"),
    dayOption("--date <date>", "when to pay or collect"),
    new Option("--end-to-end-id <id>", "your own reference, new for the account"),
    new Option("--from <file>", "a batch in CSV, with columns named like these flags; needs --key"),
    new Option("--key <key>", "your name for this order: it is never queued twice"),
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
  const { from, key, date, bill, forceCheck, repeat, times } = options;
  const fields: PaymentFields = { ...options, rname: options.rname?.join(" "), purpose: options.purpose?.join("\n") };
  if (times !== undefined && (!repeat || times === 0))
    throw new UsageError("bad-argument", "--times takes a count above 0, with --repeat.");
  const order = {
    type,
    account,
    key,
    date,
    bill,
    forceCheck,
    recurrence: repeat && { frequency: repeat, count: times },
  };
  if (from === undefined) {
    if (fields.value === undefined)
      throw new UsageError("missing-argument", "Give the amount with --value, or a batch with --from.");
    const payment = paymentFromFields(fields);
    const party = { ...payment.party, accountType: options.rtype, payeeId: options.payeeId, address: options.raddress };
    return { ...order, ...payment, party };
  }
  if (key === undefined && !options.dryRun) {
    throw new UsageError(
      "missing-argument",
      "A batch needs a --key, such as wages-2024-05, so that it cannot be queued twice.",
    );
  }
  const batch = await readPaymentFile(from, fields);
  session.warnAll(batch.warnings);
  return { ...order, date: batch.date, payments: batch.payments };
}

function orderLines(account: KnownAccount, { order }: PreparedOrder): string[] {
  return [
    `${oneLine(`Account ${accountLabel(account)}: ${describeOrder(order)}`)}\n`,
    ...tableLines(order.payments, PAYMENT_COLUMNS),
  ];
}

async function showDryRun(
  session: Session,
  account: KnownAccount,
  prepared: PreparedOrder,
  { json }: Options,
): Promise<void> {
  if (json) await session.output.json(prepared);
  else {
    await session.output.lines(orderLines(account, prepared));
    if (prepared.preview) await session.output.write(`\n${prepared.preview.trimEnd()}\n`);
  }
  session.messages.info("Dry run: nothing was queued.");
}

async function confirm(
  session: Session,
  account: KnownAccount,
  prepared: PreparedOrder,
  options: Options,
): Promise<void> {
  if (!session.prompt)
    return session.messages.info(`Account ${accountLabel(account)}: ${describeOrder(prepared.order)}`);
  process.stderr.write(orderLines(account, prepared).join(""));
  if (await session.prompt.confirm(options.exec ? "Send this order?" : "Queue this order, for `exec` to send?")) return;
  throw new BankingError("declined", "Nothing was queued.");
}

async function send(session: Session, job: Job, { ctxfile }: Options): Promise<Job> {
  const { queue } = await session.banking();
  const result = await queue.execute({ confirmed: [job.id], signal: session.signal() });
  // A payment that was unknown already is no failure of this order, and a script must not take it for one.
  const stillUnknown = result.failures.filter(({ code }) => code === "payment-unknown");
  const failures = result.failures.filter((failure) => !stillUnknown.includes(failure));
  for (const { jobId, message, remedy } of stillUnknown)
    if (jobId !== job.id) session.messages.warn(withAdvice(`Job ${jobId}: ${message}`, remedy));
  reportRun(session, { ...result, failures });
  if (ctxfile) await writeContext(session, "ctx", result.context, { outfile: ctxfile });
  const sent = (await queue.get(job.id)) ?? job;
  const isReported = result.undecided.some(({ id }) => id === job.id) || failures.some(({ jobId }) => jobId === job.id);
  if (!isReported && sent.queue === "enqueued")
    session.fail(`Job ${job.id} is ${sent.status}: it is for "${sent.app}" or another machine to send.`);
  return isReported ? sent : reportStanding(session, sent);
}

/** Exits as the job stands. */
function reportStanding(session: Session, job: Job): Job {
  if (job.queue === "pending" || job.status === "sending") reportUndecided(session, job);
  else if (job.status === "failed" || job.status === "cancelled") {
    session.messages.error(
      `Job ${job.id} is ${job.status}. ${job.error?.message ?? ""} To try it again: \`banking-tool jobs retry ${job.id}\`.`,
    );
    session.exitWith(EXIT.failed);
  } else
    session.messages.info(
      job.status === "done"
        ? `Job ${job.id} is done.`
        : `Job ${job.id} is ${job.status}. \`banking-tool exec\` sends it.`,
    );
  return job;
}
