import { type Command, Option } from "commander";

export interface GlobalOptions {
  cfgdir?: string;
  config?: string;
  pinfile?: string;
  database?: string;
  noninteractive?: boolean;
  acceptvalidcerts?: boolean;
  quiet?: boolean;
  charset?: string;
  logtype?: "console" | "file";
  loglevel?: "debug" | "info" | "notice" | "warning" | "error";
  logfile?: string;
}

function globalOptions(): Option[] {
  return [
    new Option("-D, --cfgdir <folder>", "the data folder (default: BANKING_HOME, else the usual place)"),
    new Option("-C, --config <file>", "settings (default: config.yaml in the data folder)"),
    new Option("-P, --pinfile <file>", "passwords from an AqBanking PIN file"),
    new Option("--database <url>", "use PostgreSQL (default: BANKING_DATABASE_URL)"),
    new Option("-n, --noninteractive", "never ask"),
    new Option("-q, --quiet", "only warnings and errors on standard error"),
    new Option("--charset <name>", "the output's encoding (default: UTF-8)"),
    new Option("--logtype <type>", "where the log goes").choices(["console", "file"]),
    new Option("--loglevel <level>", "debug logs each conversation, without secrets").choices([
      "debug",
      "info",
      "notice",
      "warning",
      "error",
    ]),
    new Option("--logfile <file>", "append the log to this file"),
  ];
}

export function globalFlags(): (string | undefined)[] {
  return globalOptions().map((option) => option.long);
}

/** The first word after any global flags: the command's name, or something else such as `--help`. */
export function firstWord(words: readonly string[]): string | undefined {
  const options = globalOptions();
  for (let index = 0; index < words.length; index++) {
    const [flag, value] = (words[index] ?? "").split("=");
    const option = options.find(({ long, short }) => flag === long || flag === short);
    if (!option) return words[index];
    if (option.required && value === undefined) index++;
  }
  return undefined;
}

/** Global flags work before and after a command's name, so every command gets them. */
export function addGlobalOptions(program: Command): void {
  for (const option of globalOptions()) program.addOption(option);
  program.addOption(new Option("-A, --acceptvalidcerts", "accepted for AqBanking's sake").hideHelp());
  const addBelow = (parent: Command): void => {
    for (const command of parent.commands) {
      // After the command's name, -A is the IBAN.
      for (const option of [...globalOptions(), new Option("--acceptvalidcerts")]) command.addOption(option.hideHelp());
      addBelow(command);
    }
  };
  addBelow(program);
}

// AqBanking 6 has short flags of two letters, which no other parser knows.
const TWO_LETTER_FLAGS = new Map([
  ["-aa", "--subaccount"],
  ["-at", "--accounttype"],
  ["-bt", "--balanceType"],
  ["-tc", "--transactioncommand"],
  ["-tt", "--transactiontype"],
]);

export function withLongFlags(words: readonly string[]): string[] {
  return words.map((word, index) =>
    ["--purpose", "-p", "--rname"].includes(words[index - 1] ?? "") ? word : (TWO_LETTER_FLAGS.get(word) ?? word),
  );
}
