import { spawnSync } from "node:child_process";
import { addAmounts, parseAmount, ZERO } from "@banking-tool/sdk";
import { beanQuery } from "./bean-query.ts";

/** The program that judges each dialect. */
export const PROGRAMS = { hledger: "hledger", ledger: "ledger", beancount: "bean-check" };
export const DIALECTS = Object.keys(PROGRAMS);

function run(program, args) {
  const env = { PATH: process.env.PATH, LANG: "C.UTF-8", BEANCOUNT_DISABLE_LOAD_CACHE: "1" };
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", env, maxBuffer: 2 ** 28 });
  if (status !== 0 || stderr !== "") throw new Error(`${program} ${args.join(" ")}\n${stderr}${stdout.slice(0, 2000)}`);
  return stdout;
}

const LEDGER_FORMAT = "%(format_date(date, '%Y-%m-%d'))\t%(account)\t%(quantity(amount))\t%(commodity(amount))\n";

const READERS = {
  hledger: (file) =>
    JSON.parse(run("hledger", ["-f", file, "print", "-O", "json"])).flatMap(({ tdate, tpostings }) =>
      tpostings.flatMap(({ paccount, pdate, pamount }) =>
        pamount.map(({ acommodity, aquantity }) => [pdate ?? tdate, paccount, decimalOf(aquantity), acommodity]),
      ),
    ),
  ledger: (file) =>
    linesOf(run("ledger", ["--args-only", "-f", file, "register", "--empty", "--format", LEDGER_FORMAT])),
  beancount: (file) => beanQuery(file, "select date, account, number, currency"),
};

function linesOf(text) {
  const lines = text.split(/\r?\n/).filter(Boolean);
  return lines.map((line) => line.split("\t").map((cell) => cell.trim()));
}

function decimalOf({ decimalMantissa, decimalPlaces }) {
  const digits = String(Math.abs(decimalMantissa)).padStart(decimalPlaces + 1, "0");
  const point = digits.length - decimalPlaces;
  return `${decimalMantissa < 0 ? "-" : ""}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** Throws unless the real program accepts the journal. */
export function accept(dialect, file) {
  run(
    PROGRAMS[dialect],
    { hledger: ["-f", file, "check"], ledger: ["--args-only", "-f", file, "balance"], beancount: [file] }[dialect],
  );
}

/** The journal as the real program reads it. Throws if that complains. */
export function booksOf(dialect, file) {
  const postings = READERS[dialect](file).map(([date, account, amount, commodity]) => ({
    date,
    account,
    amount: parseAmount(amount.replace(",", ".")),
    commodity,
  }));
  /** Of an account with those below it, at the end of a day. */
  const balance = (name, day = "9999") =>
    postings
      .filter(({ account, date }) => `${account}:`.startsWith(`${name}:`) && date <= day)
      .reduce((sum, { amount }) => addAmounts(sum, amount), ZERO);
  return { postings, balance };
}

/** What the real program says that an account is worth in dollars, at the journal's last prices. */
export function marketValue(dialect, file, account) {
  const query = `select number(only('USD', convert(units(sum(position)), 'USD'))) where account ~ '^${account}'`;
  if (dialect === "beancount") return parseAmount(beanQuery(file, query)[0][0]);
  const args = {
    hledger: ["-f", file, "balance", account, "--value=now,USD", "-c", "1.000000 USD", "--format", "%(total)"],
    ledger: [
      "--args-only",
      "-f",
      file,
      "balance",
      account,
      "-X",
      "USD",
      "--format",
      "%(quantity(unrounded(display_total)))\n",
    ],
  }[dialect];
  const output = run(dialect, args);
  return parseAmount(output.match(/-?\d+(\.\d+)?/g).at(-1));
}
