import {
  type AccountSelector,
  aqbankingOrders,
  BankingError,
  type KnownAccount,
  type PaymentFields,
  type PaymentRequest,
  type PaymentType,
  paymentFromFields,
  quote,
  readPaymentFile,
  requireOwnAccount,
  toIban,
} from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../../command.ts";
import {
  dayOption,
  listOption,
  profileOptions,
  type SelectorOptions,
  selectorOf,
  selectorOptions,
} from "../../options.ts";
import type { Session } from "../../session.ts";
import { standardInput } from "../../standard-input.ts";
import { placeOrder } from "./place-order.ts";

interface SendOptions extends SelectorOptions {
  key?: string;
  allowRepeat?: boolean;
  acceptPayeeMismatch?: boolean;
  dryRun?: boolean;
  ctxfile?: string;
}

interface SingleOptions
  extends SendOptions,
    Pick<PaymentFields, "value" | "riban" | "rbic" | "mandateId" | "mandateDate"> {
  rname?: string[];
  purpose?: string[];
  name?: string;
  endtoendid?: string;
  execdate?: string;
  creditorSchemeId?: string;
  sequenceType?: string;
}

interface BatchOptions extends SendOptions {
  infile?: string;
  importer?: string;
  profile?: string;
  profileFile?: string;
  t?: string;
}

const NOUNS = { transfer: "transfer", debitnote: "direct debit" };

function sendOptions(): Option[] {
  return [
    new Option("-c, --ctxfile <file>", "write the orders and their status to this context file"),
    new Option("--dryRun", "show what would be sent, and send nothing"),
    new Option("--key <key>", "your name for this order: it is never sent twice"),
    new Option("--allow-repeat", "even if it repeats payments of a recent or unfinished order"),
    new Option("--accept-payee-mismatch", "even if the bank finds that the name does not fit the account"),
    ...selectorOptions(),
  ];
}

/** AqBanking 6's `sepatransfer` and `sepadebitnote`. */
export function sepaSingleCommand(type: PaymentType): Command {
  const mandateOptions = [
    new Option("--creditorSchemeId <id>", "your SEPA creditor id (default: the account's setting)"),
    new Option("--mandateId <id>", "the mandate's reference"),
    dayOption("--mandateDate <date>", "when it was signed"),
    new Option("--sequenceType <type>", "once (the default), first, following or final"),
  ];
  const mandateWords = " --mandateId=M-1 --mandateDate=20240301";
  return defineCommand<SingleOptions>({
    usage: `sepa${type}`,
    summary: `Send one SEPA ${NOUNS[type]} at once, with AqBanking 6's flags`,
    options: [
      new Option("-v, --value <amount>", "such as 123.45:EUR").makeOptionMandatory(),
      listOption("--rname <name>", "the other party's name"),
      new Option("--riban <iban>", "their IBAN"),
      new Option("--rbic <bic>", "their BIC"),
      listOption("-p, --purpose <text>", "a line of the purpose; may be repeated"),
      new Option("-E, --endtoendid <id>", "your own reference, new for the account"),
      dayOption("--execdate <date>", "when to pay or collect"),
      new Option("--name <name>", "your name; the account's owner is what is sent"),
      new Option("--noCheck", "accepted for AqBanking's sake: every check is still made").hideHelp(),
      ...(type === "debitnote" ? mandateOptions : []),
      ...sendOptions(),
    ],
    examples: [
      `sepa${type} -a club --rname='Ada Lind' --riban=DE02120300000000202051 -v 12.50:EUR -p Rent${type === "debitnote" ? mandateWords : ""}`,
    ],
    async run(session, options) {
      const account = await (await session.banking()).accounts.one(selectorOf(options));
      if (options.name && account.owner && options.name !== account.owner) {
        session.messages.warn(`The account's owner ${quote(account.owner)} is sent as your name, not --name.`);
      }
      const payment = paymentFromFields({
        ...options,
        rname: options.rname?.join(" "),
        purpose: options.purpose?.join("\n"),
        date: options.execdate,
        endToEndId: options.endtoendid === "NOTPROVIDED" ? undefined : options.endtoendid,
        creditorId: options.creditorSchemeId,
        sequence: type === "debitnote" ? (options.sequenceType ?? "once") : undefined,
      });
      await sendNow(session, account, { type, account, ...payment }, options);
    },
  });
}

/** AqBanking 6's `sepatransfers` and `sepadebitnotes`. */
export function sepaBatchCommand(type: PaymentType): Command {
  return defineCommand<BatchOptions>({
    usage: `sepa${type}s`,
    summary: `Send the SEPA ${NOUNS[type]}s of a file at once, with AqBanking 6's flags`,
    details: "Without a selector, the account is the one that the file's rows name.",
    options: [
      new Option("-f, --infile <file>", "the orders (default: standard input)"),
      new Option("--importer <format>", "csv (the default) or ctxfile"),
      ...profileOptions(),
      new Option("-t <type>", "the same as --accounttype").hideHelp(),
      // COR1 became part of CORE in 2016.
      new Option("--use-COR1", "accepted for AqBanking's sake").hideHelp(),
      ...sendOptions(),
    ],
    examples: [`sepa${type}s -a club -f orders.csv -c result.ctx`],
    async run(session, options) {
      const { infile = "-", importer, profileFile } = options;
      const profile = options.profile ?? (type === "debitnote" && !profileFile ? "sepadebitnotes" : undefined);
      const batch = await readPaymentFile(
        infile === "-" ? standardInput(session.messages, "Name the file with --infile.") : infile,
        {},
        { importer, profile, profileFile },
      );
      session.warnAll(batch.warnings);
      const selector = selectorOf({ ...options, accounttype: options.accounttype ?? options.t });
      const [own] = batch.ownAccounts;
      const named: AccountSelector = own && toIban(own) ? { iban: toIban(own) } : { accountNumber: own };
      const account = await (await session.banking()).accounts.one(
        Object.values(selector).some(Boolean) ? selector : named,
      );
      requireOwnAccount(batch, account);
      await sendNow(session, account, { type, account, payments: batch.payments }, options);
    },
  });
}

async function sendNow(
  session: Session,
  account: KnownAccount,
  request: PaymentRequest,
  options: SendOptions,
): Promise<void> {
  const { key, allowRepeat, acceptPayeeMismatch, dryRun, ctxfile } = options;
  const { ordersAsContext } = await aqbankingOrders();
  const prepared = await placeOrder(
    session,
    account,
    { ...request, key, allowRepeat, acceptPayeeMismatch },
    {
      dryRun,
      ctxfile,
      run: "order",
      // As in AqBanking 6, whose scripts take any other code for a failure.
      isDoneOnceTaken: await talksToBank(session, account),
      async write({ id }): Promise<void> {
        if (!ctxfile) return;
        const listed = await (await session.banking()).payments.list({ jobId: id });
        await session.output.write(ordersAsContext(account, listed), ctxfile);
      },
    },
  );
  if (!prepared || !ctxfile) return;
  const { payments, date } = prepared.order;
  const listed = payments.map((payment) => ({ type: request.type, date, ...payment }));
  await session.output.write(ordersAsContext(account, listed), ctxfile);
}

/** An order in an outbox has yet to be taken to the bank. */
async function talksToBank(session: Session, { user }: KnownAccount): Promise<boolean> {
  if (!user) return false;
  const { users, formats } = await session.banking();
  const { provider } = await users.get(user);
  return formats.providers.some(({ name, local }) => name === provider && !local);
}

interface ListOptions extends SelectorOptions {
  ctxfile?: string;
  outfile?: string;
  status?: string;
  profile?: string;
  profileFile?: string;
}

export function listtransfersCommand(): Command {
  return defineCommand<ListOptions>({
    usage: "listtransfers",
    summary: "List transfers and direct debits in AqBanking's CSV layout",
    details: "Lists the orders of --ctxfile, else all that were given here. `payments` shows more.",
    options: [
      new Option("-c, --ctxfile <file>", "a context, as `sepatransfer -c` writes it"),
      new Option("-o, --outfile <file>", "write to this file"),
      new Option("--status <status>", "enqueued, pending, unknown, accepted, rejected or revoked"),
      new Option("--exporter <format>").choices(["csv"]).hideHelp(),
      ...profileOptions(),
      ...selectorOptions(),
    ],
    examples: ["listtransfers --status=rejected"],
    async run(session, options) {
      const { listOrders, ordersAsCsv } = await aqbankingOrders();
      const source =
        options.ctxfile === "-"
          ? standardInput(session.messages, "Name the file with --ctxfile.")
          : (options.ctxfile ?? (await session.banking()));
      const orders = await listOrders(source, { accounts: selectorOf(options), status: options.status });
      await session.output.write(await ordersAsCsv(orders, options), options.outfile);
    },
  });
}

export function chkibanCommand(): Command {
  return defineCommand<{ iban: string }>({
    usage: "chkiban",
    summary: "Check an IBAN's form and check digits",
    details: "Exits 0 if they hold, and 3 if not. Whether the account exists cannot be told.",
    options: [new Option("--iban <iban>", "the IBAN").makeOptionMandatory()],
    examples: ["chkiban --iban=DE02120300000000202051"],
    async run(_session, { iban }) {
      if (!toIban(iban)) throw new BankingError("bad-iban", `The IBAN ${quote(iban)} is invalid.`);
    },
  });
}
