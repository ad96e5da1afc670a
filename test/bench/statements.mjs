import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { diceFor } from "../support/dice.mjs";

const LAST_DAY = "2024-12-31";
const ROWS_PER_PAGE = 100;
export const SHOPS = ["Green Grocer", "Metro Transit", "Quill Books", "Valley Power", "Fox & Hound", "Elm Pharmacy"];
const ACCOUNT = { bankCode: "37040044", number: "532013000", iban: "DE89370400440532013000", currency: "EUR" };

export const addDays = (day, count) => new Date(Date.parse(day) + count * 86_400_000).toISOString().slice(0, 10);
const compact = (day) => day.replaceAll("-", "");
const escaped = (text) => String(text).replaceAll("&", "&amp;");
const tag = (name, ...content) => `<${name}>${content.join("")}</${name}>`;
const unsigned = (cents) => String(Math.abs(cents)).padStart(3, "0").replace(/\d\d$/, ".$&");
const signed = (cents) => (cents < 0 ? "-" : "") + unsigned(cents);

/** Ten years of card payments, with one row in ten coming in. Amounts are whole cents. */
export function makeRows(count, { lastDay = LAST_DAY, days: length = 3650, seed = 1 } = {}) {
  const dice = diceFor(seed);
  const days = Array.from({ length }, (_, index) => addDays(lastDay, index + 1 - length));
  const hex = () => (2 ** 20 + dice.below(2 ** 20)).toString(16).slice(1);
  return Array.from({ length: count }, (_, index) => ({
    id: `T${String(index).padStart(9, "0")}`,
    day: days[Math.floor((index * length) / count)],
    cents: dice.oneIn(10) ? 50_000 + dice.below(80_000) : -100 - dice.below(19_900),
    payee: `${dice.pick(SHOPS)} ${1 + dice.below(800)}`,
    memo: `Card payment ref ${hex()}${hex()}`,
  }));
}

function* ofx({ rows, total, account, lastDay }, header, leaf) {
  const leaves = (fields) =>
    Object.entries(fields).reduce((text, [name, value]) => text + leaf(name, escaped(value)), "");
  const group = (name, content) => `<${name}>\n${content}</${name}>\n`;
  const noon = (day) => `${compact(day)}120000`;
  const ok = group("STATUS", leaves({ CODE: 0, SEVERITY: "INFO" }));
  yield `${header}\n<OFX>\n`;
  yield group("SIGNONMSGSRSV1", group("SONRS", ok + leaves({ DTSERVER: noon(lastDay), LANGUAGE: "ENG" })));
  yield `<BANKMSGSRSV1>\n<STMTTRNRS>\n${leaf("TRNUID", 1)}${ok}<STMTRS>\n${leaf("CURDEF", account.currency)}`;
  yield group("BANKACCTFROM", leaves({ BANKID: account.bankCode, ACCTID: account.number, ACCTTYPE: "CHECKING" }));
  yield `<BANKTRANLIST>\n${leaves({ DTSTART: compact(rows[0].day), DTEND: compact(lastDay) })}`;
  for (const { id, day, cents, payee, memo } of rows) {
    const head = { TRNTYPE: cents < 0 ? "DEBIT" : "CREDIT", DTPOSTED: noon(day), TRNAMT: signed(cents) };
    yield group("STMTTRN", leaves(head) + leaves({ FITID: id, NAME: payee, MEMO: memo }));
  }
  yield `</BANKTRANLIST>\n${group("LEDGERBAL", leaves({ BALAMT: signed(total), DTASOF: noon(lastDay) }))}`;
  yield "</STMTRS>\n</STMTTRNRS>\n</BANKMSGSRSV1>\n</OFX>\n";
}

const OFX1_HEADER = `OFXHEADER:100
DATA:OFXSGML
VERSION:102
SECURITY:NONE
ENCODING:USASCII
CHARSET:1252
COMPRESSION:NONE
OLDFILEUID:NONE
NEWFILEUID:NONE
`;
const OFX2_HEADER = `<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<?OFX OFXHEADER="200" VERSION="203" SECURITY="NONE" OLDFILEUID="NONE" NEWFILEUID="NONE"?>`;

function* mt940({ rows, account }) {
  const mark = (cents) => (cents < 0 ? "D" : "C");
  const digits = (cents) => unsigned(cents).replace(".", ",");
  const short = (day) => compact(day).slice(2);
  let balance = 0;
  const balanceOn = (day) => mark(balance) + short(day) + account.currency + digits(balance);
  for (let start = 0; start < rows.length; start += ROWS_PER_PAGE) {
    const page = rows.slice(start, start + ROWS_PER_PAGE);
    yield `:20:STMT${start}\r\n:25:${account.bankCode}/${account.number}\r\n:28C:${start / ROWS_PER_PAGE + 1}/1\r\n`;
    yield `:60F:${balanceOn(page[0].day)}\r\n`;
    for (const { id, day, cents, payee, memo } of page) {
      balance += cents;
      yield `:61:${short(day)}${short(day).slice(2)}${mark(cents)}${digits(cents)}NMSCNONREF//${id}\r\n`;
      yield `:86:106?00KARTENZAHLUNG?20${memo}\r\n?32${payee.replace("&", "+")}\r\n`;
    }
    yield `:62F:${balanceOn(page.at(-1).day)}\r\n-\r\n`;
  }
}

function* camt({ rows, total, account, lastDay }) {
  const money = (cents) =>
    `<Amt Ccy="${account.currency}">${unsigned(cents)}</Amt>${tag("CdtDbtInd", cents < 0 ? "DBIT" : "CRDT")}`;
  const dated = (name, day) => tag(name, tag("Dt", day));
  const balance = (code, cents, day) =>
    `${tag("Bal", tag("Tp", tag("CdOrPrtry", tag("Cd", code))), money(cents), dated("Dt", day))}\n`;
  const made = tag("CreDtTm", `${lastDay}T12:00:00`);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">';
  yield `<BkToCstmrStmt>${tag("GrpHdr", tag("MsgId", 1), made)}\n<Stmt>${tag("Id", 1)}${made}`;
  yield `${tag("Acct", tag("Id", tag("IBAN", account.iban)), tag("Ccy", account.currency))}\n`;
  yield balance("OPBD", 0, rows[0].day) + balance("CLBD", total, lastDay);
  for (const { id, day, cents, payee, memo } of rows) {
    const party = tag("RltdPties", tag(cents < 0 ? "Cdtr" : "Dbtr", tag("Nm", escaped(payee))));
    const details = tag("NtryDtls", tag("TxDtls", party, tag("RmtInf", tag("Ustrd", memo))));
    const booking = tag("Sts", "BOOK") + dated("BookgDt", day) + dated("ValDt", day) + tag("AcctSvcrRef", id);
    yield `${tag("Ntry", money(cents), booking, "<BkTxCd/>", details)}\n`;
  }
  yield "</Stmt></BkToCstmrStmt></Document>\n";
}

function* csv({ rows, account }) {
  yield "Date,Payee,Memo,Amount,Currency\n";
  for (const { day, cents, payee, memo } of rows)
    yield `${day},${payee},${memo},${signed(cents)},${account.currency}\n`;
}

const WRITERS = {
  ofx1: (statement) => ofx(statement, OFX1_HEADER, (name, value) => `<${name}>${value}\n`),
  ofx2: (statement) => ofx(statement, OFX2_HEADER, (name, value) => `${tag(name, value)}\n`),
  mt940,
  camt,
  csv,
};

/** Writes a statement, with the same rows in every format. Gives their count and their sum in cents. */
export function writeStatement(file, format, count, options) {
  return writeRows(file, format, makeRows(count, options), options);
}

export async function writeRows(file, format, rows, { account = ACCOUNT, lastDay = LAST_DAY } = {}) {
  const total = rows.reduce((sum, { cents }) => sum + cents, 0);
  await pipeline(WRITERS[format]({ rows, total, account, lastDay }), createWriteStream(file));
  return { count: rows.length, cents: total };
}
