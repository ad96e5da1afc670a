import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { GlobalOptions } from "./global-options.ts";

const EVERY_MINUTES = 5;

/** How to run the schedules with no PATH, working folder or terminal to rely on. */
export interface ScheduledRun {
  words: string[];
  environment: Record<string, string>;
}

export function scheduledRun(home: string, { config, pinfile }: GlobalOptions): ScheduledRun {
  const files = [...(config ? ["-C", resolve(config)] : []), ...(pinfile ? ["-P", resolve(pinfile)] : [])];
  const passphraseFile = process.env.BANKING_PASSPHRASE_FILE;
  return {
    words: [
      process.execPath,
      realpathSync(process.argv[1] ?? ""),
      "-D",
      home,
      ...files,
      "-n",
      "--quiet",
      "schedule",
      "run",
    ],
    environment: passphraseFile ? { BANKING_PASSPHRASE_FILE: resolve(passphraseFile) } : {},
  };
}

export function shellWord(word: string): string {
  return /^[\w/.,:=@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function crontabLine({ words, environment }: ScheduledRun): string {
  const variables = Object.entries(environment).map(([name, value]) => `${name}=${shellWord(value)}`);
  // To cron, a percent sign is a line break.
  return `*/${EVERY_MINUTES} * * * * ${[...variables, ...words.map(shellWord)].join(" ").replaceAll("%", "\\%")}\n`;
}

export function systemdUnits({ words, environment }: ScheduledRun): string {
  const unitWord = (word: string): string =>
    shellWord(word) === word ? word : JSON.stringify(word).replaceAll("%", "%%");
  return [
    "# ~/.config/systemd/user/banking-tool.service",
    "[Unit]\nDescription=Fetch bank data that is due\n",
    "[Service]\nType=oneshot",
    ...Object.entries(environment).map(([name, value]) => `Environment=${unitWord(`${name}=${value}`)}`),
    `ExecStart=${words.map(unitWord).join(" ").split("$").join("$$")}\n`,
    "# ~/.config/systemd/user/banking-tool.timer",
    "[Unit]\nDescription=Look for bank data that is due\n",
    `[Timer]\nOnCalendar=*:0/${EVERY_MINUTES}\nPersistent=true\n`,
    "[Install]\nWantedBy=timers.target\n",
    "# Then: systemctl --user enable --now banking-tool.timer\n",
  ].join("\n");
}
