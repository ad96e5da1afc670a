// Each reads one program's output file, and gives the count of its rows and their sum in cents.
import { createReadStream, readFileSync } from "node:fs";
import { createInterface } from "node:readline";

export const jsonIn = (file) => JSON.parse(readFileSync(file, "utf8"));
const linesIn = (file) => createInterface({ input: createReadStream(file), crlfDelay: Number.POSITIVE_INFINITY });

export const centsOf = (amount) => Number(amount.replace(".", ""));
const tally = (cents) => ({ count: cents.length, cents: cents.reduce((sum, each) => sum + each, 0) });

export const tallyOf = (rows) => tally(rows.map(({ cents }) => cents));

export function ourContext(file) {
  return tally(jsonIn(file).accounts.flatMap(({ transactions }) => transactions.map(({ amount }) => centsOf(amount))));
}

/** A listing has one row to a line, and may be too long for one string. */
export async function ourListing(file) {
  const cents = [];
  for await (const line of linesIn(file)) {
    if (line.startsWith("{")) cents.push(centsOf(JSON.parse(line.replace(/,$/, "")).amount));
  }
  return tally(cents);
}

export function ofxJs(file) {
  const rows = jsonIn(file).OFX.BANKMSGSRSV1.STMTTRNRS.STMTRS.BANKTRANLIST.STMTTRN;
  return tally([rows].flat().map(({ TRNAMT }) => centsOf(TRNAMT)));
}

export function mt940js(file) {
  return tally(jsonIn(file).flatMap(({ transactions }) => transactions.map(({ amount }) => Math.round(amount * 100))));
}

/** AqBanking writes amounts as fractions, such as `-2167%2F100`, and balances before the rows. */
export async function aqbanking(file) {
  const cents = [];
  let inRows = false;
  for await (const line of linesIn(file)) {
    if (line.includes("transactionList")) inRows = line.endsWith("{");
    const value = inRows && /^\s*char value="(-?\d+)(?:%2F(\d+))?/.exec(line);
    if (value) cents.push((value[1] * 100) / (value[2] ?? 1));
  }
  return tally(cents);
}
