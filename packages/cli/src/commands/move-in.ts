import { accountLabel, type MovedAccount, type MovedUser, moveIn, previewMoveIn } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { defineCommand } from "../command.ts";
import { jsonOption } from "../options.ts";
import type { Column } from "../table.ts";
import { count } from "../wording.ts";

interface Options {
  productId?: string;
  dryRun?: boolean;
  json?: boolean;
}

interface Row {
  user: MovedUser;
  account?: MovedAccount;
}

const COLUMNS: Column<Row>[] = [
  { title: "User", cell: ({ user }) => user.name },
  { title: "Bank", cell: ({ account }) => account?.bankCode },
  { title: "Account", cell: ({ account }) => account && accountLabel(account) },
  { title: "Type", cell: ({ account }) => account?.type },
  { title: "Status", cell: ({ user, account }) => (account ?? user).status },
];

export function moveInCommand(): Command {
  return defineCommand<Options, [string | undefined]>({
    usage: "move-in [folder]",
    summary: "Take over OFX and FinTS users and accounts from AqBanking 6",
    details:
      "The folder is AqBanking's own or its settings6 (default: AQBANKING_HOME, else ~/.aqbanking). " +
      "It is only read, and no bank is asked. A second run adds only what is new.",
    options: [
      new Option("--product-id <id>", "your FinTS product id, for PIN/TAN users"),
      new Option("--dry-run", "just show what would be taken over"),
      jsonOption(),
    ],
    examples: ["move-in --dry-run", "move-in /srv/aqbanking && banking-tool -P pins sync"],
    async run(session, { productId, dryRun, json }, folder) {
      const result = dryRun
        ? await previewMoveIn(session.hasData() ? await session.banking() : undefined, { folder, productId })
        : await moveIn(await session.banking(), { folder, productId });
      await (json ? session.output.json(result) : session.output.list(result.users.flatMap(rowsOf), COLUMNS));
      session.warnAll(result.warnings);
      for (const error of result.errors) session.fail(error);
      const added = result.users.filter(isAdded);
      const accounts = result.users.flatMap((user) => user.accounts).filter(isAdded);
      const what = `${count(added.length, "user")} and ${count(accounts.length, "account")}`;
      session.messages.info(`${dryRun ? "Would take" : "Took"} over ${what} from ${result.folder}.`);
      if (added.length > 0) session.messages.warn(passwordAdvice(added));
    },
  }).alias("import-aqbanking");
}

function isAdded({ status }: MovedUser | MovedAccount): boolean {
  return status === "added";
}

function rowsOf(user: MovedUser): Row[] {
  return user.accounts.length > 0 ? user.accounts.map((account) => ({ user, account })) : [{ user }];
}

function passwordAdvice(users: readonly MovedUser[]): string {
  const names = users.map(({ name }) => `"${name}"`).join(", ");
  return (
    `AqBanking's settings hold no passwords. For ${names}, store one with \`banking-tool user password NAME\`, ` +
    "or give your PIN file to each run with -P, as before."
  );
}
