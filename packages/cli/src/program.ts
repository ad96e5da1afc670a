import type { ProviderDefinition } from "@banking-tool/client";
import { Command } from "commander";
import { addGlobalOptions } from "./global-options.ts";

const AFTER_HELP = `
Examples:
  banking-tool demo
  banking-tool user add
  banking-tool request --transactions --balance && banking-tool exec | banking-tool listtrans
  banking-tool import ~/Downloads/statement.ofx

Exit codes:
  0 done   1 bad arguments   2 could not start   3 failed
  4 rows to review, or a batch paid in part   5 could not close
  99 a payment is pending or unknown: do not repeat it`;

type Loader = (providers: readonly ProviderDefinition[], program: Command) => Promise<Command>;

// By heading and name. Loading and declaring all of them takes longer than a short command's own work.
const COMMANDS: Record<string, Record<string, Loader>> = {
  "Trying it out:": {
    demo: async () => (await import("./commands/demo.ts")).demoCommand(),
    sandbox: async () => (await import("./commands/sandbox.ts")).sandboxCommand(),
  },
  "In the browser:": {
    web: async () => (await import("./commands/web.ts")).webCommand(),
  },
  "Setting up:": {
    user: async (providers) => (await import("./commands/user.ts")).userCommand(providers),
    account: async (providers) => (await import("./commands/account.ts")).accountCommand(providers),
    listaccs: async () => (await import("./commands/listaccs.ts")).listaccsCommand(),
    "move-in": async () => (await import("./commands/move-in.ts")).moveInCommand(),
    plugins: async () => (await import("./commands/plugins.ts")).pluginsCommand(),
    completion: async (_providers, program) => (await import("./commands/completion.ts")).completionCommand(program),
  },
  "Fetching:": {
    sync: async () => (await import("./commands/sync.ts")).syncCommand(),
    request: async () => (await import("./commands/request.ts")).requestCommand(),
    exec: async () => (await import("./commands/exec.ts")).execCommand(),
    jobs: async () => (await import("./commands/jobs.ts")).jobsCommand(),
    schedule: async () => (await import("./commands/schedule.ts")).scheduleCommand(),
    daemon: async () => (await import("./commands/daemon.ts")).daemonCommand(),
    status: async () => (await import("./commands/status.ts")).statusCommand(),
  },
  "Statements:": {
    import: async () => (await import("./commands/import.ts")).importCommand(),
    convert: async () => (await import("./commands/convert.ts")).convertCommand(),
    listtrans: async () => (await import("./commands/listtrans.ts")).listtransCommand(),
    listbal: async () => (await import("./commands/listbal.ts")).listbalCommand(),
    check: async () => (await import("./commands/history/check.ts")).checkCommand(),
    reconcile: async () => (await import("./commands/history/reconcile.ts")).reconcileCommand(),
    imports: async () => (await import("./commands/history/imports.ts")).importsCommand(),
    review: async () => (await import("./commands/history/review.ts")).reviewCommand(),
    why: async () => (await import("./commands/history/why.ts")).whyCommand(),
  },
  "Paying:": {
    transfer: async () => (await import("./commands/payments/order.ts")).paymentCommand("transfer"),
    debitnote: async () => (await import("./commands/payments/order.ts")).paymentCommand("debitnote"),
    payments: async () => (await import("./commands/payments/list.ts")).paymentsCommand(),
    dues: async () => (await import("./commands/payments/dues.ts")).duesCommand(),
  },
  "Paying, for AqBanking 6's scripts:": {
    sepatransfer: async () => (await import("./commands/payments/aqbanking.ts")).sepaSingleCommand("transfer"),
    sepadebitnote: async () => (await import("./commands/payments/aqbanking.ts")).sepaSingleCommand("debitnote"),
    sepatransfers: async () => (await import("./commands/payments/aqbanking.ts")).sepaBatchCommand("transfer"),
    sepadebitnotes: async () => (await import("./commands/payments/aqbanking.ts")).sepaBatchCommand("debitnote"),
    listtransfers: async () => (await import("./commands/payments/aqbanking.ts")).listtransfersCommand(),
    chkiban: async () => (await import("./commands/payments/aqbanking.ts")).chkibanCommand(),
  },
  "Books:": {
    export: async () => (await import("./commands/books/export.ts")).exportCommand(),
    rules: async () => (await import("./commands/books/rules.ts")).rulesCommand(),
    categorize: async () => (await import("./commands/books/categorize.ts")).categorizeCommand(),
    edit: async () => (await import("./commands/books/edit.ts")).editCommand(),
    add: async () => (await import("./commands/books/edit.ts")).addCommand(),
    report: async () => (await import("./commands/books/report.ts")).reportCommand(),
    search: async () => (await import("./commands/books/search.ts")).searchCommand(),
    balances: async () => (await import("./commands/books/balances.ts")).balancesCommand(),
    transfers: async () => (await import("./commands/books/transfers.ts")).transfersCommand(),
    recurring: async () => (await import("./commands/books/recurring.ts")).recurringCommand(),
    owed: async () => (await import("./commands/books/owed.ts")).owedCommand(),
    prices: async () => (await import("./commands/books/prices.ts")).pricesCommand(),
    currency: async () => (await import("./commands/books/currency.ts")).currencyCommand(),
    holdings: async () => (await import("./commands/books/holdings.ts")).holdingsCommand(),
  },
  "Looking after the data:": {
    backup: async () => (await import("./commands/backup.ts")).backupCommand(),
    restore: async () => (await import("./commands/backup.ts")).restoreCommand(),
    "move-to-postgres": async () => (await import("./commands/backup.ts")).moveToPostgresCommand(),
  },
};

/**
 * The program with the `wanted` command alone, or with all if that is none of them or needs the others.
 * The providers' settings become flags of `user` and `account`.
 */
export async function buildProgram(
  version: string,
  providers: readonly ProviderDefinition[],
  wanted?: string,
): Promise<Command> {
  const program = new Command("banking-tool")
    .description("Your bank data in your own books: every transaction exactly once, no payment ever twice.")
    .version(version)
    .helpCommand(true)
    .addHelpText("after", AFTER_HELP);
  const all = Object.entries(COMMANDS).flatMap(([heading, loaders]) =>
    Object.entries(loaders).map(([name, load]) => ({ heading, name, load })),
  );
  const alone = all.filter(({ name }) => name === wanted && name !== "completion");
  for (const { heading, load } of alone.length > 0 ? alone : all) {
    program.addCommand((await load(providers, program)).helpGroup(heading));
  }
  addGlobalOptions(program);
  configure(program);
  return program;
}

function configure(command: Command): void {
  const path = command.parent ? `${command.parent.parent ? `${command.parent.name()} ` : ""}${command.name()} ` : "";
  command.enablePositionalOptions().exitOverride().showHelpAfterError(`See \`banking-tool ${path}--help\`.`);
  command.configureHelp({ subcommandTerm: (subcommand) => subcommand.name() });
  for (const subcommand of command.commands) configure(subcommand);
}
