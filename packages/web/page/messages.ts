import { formatInstant, settingLabel } from "./wording.ts";

const OPTIONS = "under “Read it differently”";

/** The library advises on the command line's flags and commands. These have a place in the page. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/`banking-tool plugins` lists them/g, "Download it from the bank again, as CSV, OFX or CAMT"],
  [/Give --creditor-id, here or once with `[^`]+`/g, "Fill in “Creditor id”"],
  [/([Nn]ame (?:one|it)) with --ignore-column/g, "$1 under “Columns to leave out”"],
  [
    /Give the order anew, under a new key: with the right name, or with --accept-payee-mismatch/g,
    "Enter it anew with the right name, or press “Try again” and tell the bank to pay all the same",
  ],
  [/add --force(?![\w-])/g, "tick the box"],
  [/once with --account naming the right one, or with --new-account if it is another/g, "once on Import, which asks"],
  [/--importer\b/g, `“Format” ${OPTIONS}`],
  [/--encoding\b/g, `“Character set” ${OPTIONS}`],
  [/--skip-bad-rows\b/g, `“Skip the rows that cannot be read” ${OPTIONS}`],
  [/--column direction=NAME/g, `“Direction column” ${OPTIONS}`],
  [/(Add what is missing) with `banking-tool account edit [^`]+`/g, "$1 under Accounts on Banks"],
  [/`banking-tool account edit --account NUMBER --files [^`]+`/g, "“Files” in the account’s settings"],
  [/`banking-tool account add`/g, "“Add an account” on Banks"],
  [/Give --invert if .*?, else --no-invert/g, `Set “Signs” ${OPTIONS}`],
  [/--invert, --no-invert or --decimal/g, `“Signs” or “Decimal mark” ${OPTIONS}`],
  [/--date-order(?: (?:dmy|mdy|ymd))?(?: or --date-order \w+)?/g, `“Dates” ${OPTIONS}`],
  [/--column date=NAME/g, `“Date column” ${OPTIONS}`],
  [/--column amount=NAME/g, `“Amount column” ${OPTIONS}`],
  [/Leave out --account/g, `Empty “Account” ${OPTIONS}`],
  [/(with|give) --account\b/g, `$1 “Account” ${OPTIONS}`],
  [/ \(--rstreet, --rpostcode, --rtown, --rcountry\)| \(--rbic\)/g, ""],
  [/--riban\b/g, "“IBAN”"],
  [/--rbank\b/g, "“Bank code”"],
  [/--raccount\b/g, "“Account number”"],
  [/`banking-tool user password`/g, "“Password” on Banks"],
  [/run `banking-tool user refresh`/g, "press “Find accounts” on Banks"],
  [/`banking-tool user refresh [^`]+`/g, "“Find accounts” on Banks"],
  [/`banking-tool user edit (?:NAME )?(--[a-z-]+)(?: DIR)?`/g, "$1 in the login’s settings"],
  [/`banking-tool exec`/g, "“Ask the bank”"],
  [/`(?:banking-tool )?jobs retry`/g, "“Try again”"],
  [/run `banking-tool jobs resolve ID --not-sent`/g, "press “It was not sent”"],
  [/`(?:banking-tool )?jobs resolve`/g, "“It was sent” or “It was not sent”"],
];

/** Each is a field of a login's form. */
const SETTINGS = new Set(
  `app-version application-id bank-code broker-id ca-file client-uid country customer-type fid inbox institution
  key-file ofx-version org outbox product-id public-ip redirect-url sign-on tan-medium tan-method trusted-hosts url
  user-agent`.split(/\s+/),
);

/** A library's message as the page says it. What it quotes is a user's or a bank's text, and stays. */
export function inPageWords(message: string): string {
  return message.replace(/("(?:[^"\\\n]|\\.)*")|[^"]+/g, (text, quoted) => (quoted ? text : reworded(text)));
}

function reworded(text: string): string {
  return ADVICE.reduce((result, [pattern, words]) => result.replace(pattern, words), text)
    .replace(/`[^`]*`|(?<![\w-])--([a-z][a-z-]*)/g, (whole, flag?: string) => {
      if (flag === undefined) return whole;
      return SETTINGS.has(flag) ? `“${settingLabel(flag)}”` : `the command line’s ${whole}`;
    })
    .replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, formatInstant);
}
