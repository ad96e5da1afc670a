import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { BankingError, UsageError } from "@banking-tool/client";
import { type Command, Option } from "commander";
import { withAdvice } from "../advice.ts";
import { defineCommand } from "../command.ts";
import { outfileOption } from "../options.ts";

export function backupCommand(): Command {
  return defineCommand<{ outfile?: string; force?: boolean }, [string | undefined]>({
    usage: "backup [file]",
    summary: "Write the data, rules, settings and profiles to one file",
    details:
      "Safe while the daemon runs. Given a folder, it makes a dated file there. Secrets stay encrypted;\nthose in the keyring are not in it.",
    options: [outfileOption().hideHelp(), new Option("--force", "replace a file that exists")],
    examples: ["backup ~/backups"],
    async run(session, { outfile, force }, named = outfile) {
      if (!named) throw new UsageError("missing-argument", "Name the file or folder to back up to.");
      const dated = `banking-${new Date().toISOString().replace(/[-:]|\.\d+/g, "")}.backup`;
      const file = statSync(named, { throwIfNoEntry: false })?.isDirectory() ? join(named, dated) : named;
      if (existsSync(file) && !force)
        throw new BankingError("file-exists", `${file} exists. To replace it, add --force.`);
      session.messages.progress("Backing up");
      await (await session.banking()).backup(file);
      await session.output.write(`${file}\n`);
    },
  });
}

export function restoreCommand(): Command {
  return defineCommand<{ force?: boolean }, [string]>({
    usage: "restore <file>",
    summary: "Replace the data by a backup's",
    details:
      "Safe while the daemon runs. The present data is first saved in the data folder. Unfinished payments\nbecome unknown. Later ones are kept only if this folder has them; if not, none is sent until you confirm.",
    options: [new Option("--force", "do not ask")],
    examples: ["restore ~/backups/banking-20240501T060000Z.backup"],
    async run(session, { force }, file) {
      const banking = await session.banking();
      const holdsData = (await banking.accounts.find()).length + (await banking.users.list()).length > 0;
      if (
        holdsData &&
        !force &&
        session.prompt &&
        !(await session.prompt.confirm(`Replace all data by that of ${file}?`))
      ) {
        throw new BankingError("declined", "Nothing was restored.");
      }
      session.messages.progress("Restoring");
      const { unknownPayments, previous, files, unconfirmed } = await banking.restore(file);
      session.messages.info(`Restored ${file}.${previous ? ` The data as it was is in ${previous}.` : ""}`);
      if (files.length > 0) session.messages.info(`Put back in the data folder: ${files.join(", ")}`);
      if (unconfirmed) session.messages.warn(withAdvice(unconfirmed.message, unconfirmed.remedy));
      for (const id of unknownPayments)
        session.messages.warn(`Payment ${id} was unfinished and is now unknown. See \`banking-tool jobs show ${id}\`.`);
    },
  });
}

export function moveToPostgresCommand(): Command {
  return defineCommand({
    usage: "move-to-postgres",
    summary: "Move the data folder into an empty PostgreSQL database",
    details:
      "The database is that of --database or BANKING_DATABASE_URL. The folder's own is not opened again,\nso that no job can run from both.",
    examples: ["move-to-postgres --database postgres://banking@db.example/banking"],
    async run(session) {
      const url = session.globals.database ?? process.env.BANKING_DATABASE_URL;
      if (!url) throw new UsageError("missing-argument", "Name the database with --database or BANKING_DATABASE_URL.");
      session.globals.database = "";
      if (!session.hasData()) throw new BankingError("no-data", "The data folder holds no database to move.");
      session.messages.progress("Moving");
      await (await session.banking()).moveToPostgres(url);
      session.messages.info("Moved. From now on, set BANKING_DATABASE_URL.");
    },
  });
}
