import { parseAmount, sumAmounts } from "@banking-tool/sdk";
import { put } from "./scratch.ts";

// Three months of a checking account and a card. A row is `MM-DD amount payee`.
const LIVES = {
  1001: {
    opening: "1000.00",
    rows: [
      "01-05 2000.00 ACME PAYROLL",
      "01-10 -50.00 GREEN GROCER 0012",
      "01-10 -50.00 GREEN GROCER 0012",
      "01-20 -24.00 STAR CINEMA",
      "02-02 -700.00 OAK PROPERTIES",
      "02-05 2000.00 ACME PAYROLL",
      "02-28 -320.00 ONLINE PAYMENT",
      "03-05 2000.00 ACME PAYROLL",
      "03-16 -12.00 STAR CINEMA",
    ],
  },
  4000: {
    opening: "-200.00",
    rows: [
      "01-12 -120.00 BLUE AIRLINE",
      "02-14 -35.50 GREEN GROCER 0077",
      "03-01 320.00 PAYMENT - THANK YOU",
      "03-20 -9.99 STREAMLY",
    ],
  },
};

export const CLOSING = { checking: "5844.00", card: "-45.49" };
export const MONTHS = [
  ["01-01", "01-31"],
  ["01-25", "02-29"],
  ["02-20", "03-31"],
];

export const NAMES = 'accounts:\n  "1001": Assets:Bank:Checking\n  "4000": Liabilities:Card\n';

/** The OFX file that the bank would hand out for these days. */
export function download(number, [from, to]) {
  const { opening, rows } = LIVES[number];
  const parsed = rows.map((row, index) => /^(\S+) (\S+) (.*)$/.exec(row).slice(1).concat(index));
  const balance = sumAmounts(
    [opening, ...parsed.filter(([day]) => day <= to).map(([, amount]) => amount)].map(parseAmount),
  );
  const day = (text) => `2024${text.replace("-", "")}`;
  const list = parsed
    .filter(([date]) => from <= date && date <= to)
    .map(
      ([date, amount, payee, index]) =>
        `<STMTTRN><TRNTYPE>OTHER<DTPOSTED>${day(date)}<TRNAMT>${amount}<FITID>${index}<NAME>${payee}</STMTTRN>\n`,
    );
  const body = `<BANKTRANLIST><DTSTART>${day(from)}<DTEND>${day(to)}\n${list.join("")}</BANKTRANLIST>
<LEDGERBAL><BALAMT>${balance}<DTASOF>${day(to)}</LEDGERBAL>`;
  const message =
    number === 4000
      ? `<CREDITCARDMSGSRSV1><CCSTMTTRNRS><CCSTMTRS><CURDEF>USD<CCACCTFROM><ACCTID>4000</CCACCTFROM>${body}</CCSTMTRS></CCSTMTTRNRS></CREDITCARDMSGSRSV1>`
      : `<BANKMSGSRSV1><STMTTRNRS><STMTRS><CURDEF>USD<BANKACCTFROM><BANKID>1<ACCTID>1001<ACCTTYPE>CHECKING</BANKACCTFROM>${body}</STMTRS></STMTTRNRS></BANKMSGSRSV1>`;
  return `OFXHEADER:100\nDATA:OFXSGML\nVERSION:102\n\n<OFX>${message}</OFX>\n`;
}

/** Imports the downloads of these accounts and days. */
export function importDays(tool, numbers, days) {
  return tool.ok([
    "import",
    ...numbers.map((number) => put(tool.folder, `${number}-${days[0]}.ofx`, download(number, days))),
  ]);
}
