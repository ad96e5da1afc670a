import { zipSync } from "fflate";
import { workbookParts } from "./workbook.ts";

const xml = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const nested = (open, close, depth) => open.repeat(depth) + close.repeat(depth);
const DEFAULTS = { account: "1001", amount: "-12.34", text: "Rent", depth: 0, doctype: "" };

export function zipOf(members) {
  const files = Object.entries(members).map(([name, data]) => [name, Buffer.from(data)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level: 1 }));
}

function ofx({ account, amount, text, depth }, leaf) {
  const row = leaf("TRNTYPE", "DEBIT") + leaf("DTPOSTED", "20240315") + leaf("TRNAMT", amount) + leaf("FITID", "1");
  return `<OFX>${nested("<X>", "</X>", depth)}<BANKMSGSRSV1><STMTTRNRS><STMTRS>${leaf("CURDEF", "EUR")}
<BANKACCTFROM>${leaf("BANKID", "1")}${leaf("ACCTID", xml(account))}${leaf("ACCTTYPE", "CHECKING")}</BANKACCTFROM>
<BANKTRANLIST><STMTTRN>${row}${leaf("MEMO", xml(text))}</STMTTRN></BANKTRANLIST>
</STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>\n`;
}

function xlsx({ account, amount, text, depth, doctype }) {
  const cell = (value) => `<c t="inlineStr"><is><t>${xml(value)}</t></is></c>`;
  const rows = [
    ["Date", "Account", "Purpose", "Amount"],
    ["2024-03-15", account, text, amount],
  ].map((cells) => `<row>${cells.map(cell).join("")}</row>`);
  return zipOf(workbookParts({ One: rows.join("") }, { doctype, beforeRows: nested("<x>", "</x>", depth) }));
}

const WRITERS = {
  ofx1: (parts) =>
    `OFXHEADER:100\nDATA:OFXSGML\nVERSION:102\n\n${parts.doctype}${ofx(parts, (tag, value) => `<${tag}>${value}`)}`,
  ofx2: (parts) =>
    `<?xml version="1.0"?><?OFX OFXHEADER="200" VERSION="220"?>${parts.doctype}
${ofx(parts, (tag, value) => `<${tag}>${value}</${tag}>`)}`,
  camt: ({ account, amount, text, depth, doctype }) =>
    `<?xml version="1.0"?>${doctype}<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02">
<BkToCstmrStmt>${nested("<X>", "</X>", depth)}<Stmt><Acct><Id><Othr><Id>${xml(account)}</Id></Othr></Id></Acct>
<Ntry><Amt Ccy="EUR">${amount.slice(1)}</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts>BOOK</Sts>
<BookgDt><Dt>2024-03-15</Dt></BookgDt><NtryDtls><TxDtls><RmtInf><Ustrd>${xml(text)}</Ustrd></RmtInf></TxDtls></NtryDtls>
</Ntry></Stmt></BkToCstmrStmt></Document>\n`,
  mt940({ account, amount, text }) {
    const digits = amount.slice(1).replace(".", ",");
    return `:20:1\n:25:${account}\n:28C:1\n:60F:C240315EUR0,\n:61:2403150315D${digits}NMSCNONREF\n:86:${text}
:62F:D240315EUR${digits}\n-\n`;
  },
  qif: ({ account, amount, text }) =>
    `!Account\nN${account}\nTBank\n^\n!Type:Bank\nD03/15/2024\nT${amount}\nM${text}\n^\n`,
  csv: ({ account, amount, text }) => `Date,Account,Purpose,Amount\n2024-03-15,"${account}","${text}",${amount}\n`,
  xlsx,
  ctx: ({ account, amount, text, depth }) =>
    `accountInfoList {\n${nested("x {\n", "}\n", depth)}accountInfo {\nchar accountNumber="${encodeURIComponent(account)}"
transactionList {\ntransaction {\nchar type="statement"\nchar date="20240315"\nchar value="${amount}%3AEUR"
char purpose="${encodeURIComponent(text)}"\n}\n}\n}\n}\n`,
  json({ account, amount, text, depth }) {
    const transactions = [{ status: "booked", date: "2024-03-15", amount, purpose: text }];
    const accounts = JSON.stringify([{ accountNumber: account, balances: [], transactions }]);
    return `{"accounts":${accounts},"x":${nested("[", "]", depth) || 0}}\n`;
  },
};

export const FORMATS = Object.keys(WRITERS);

/**
 * A statement of one payment. `text` is its purpose, `depth` a number of unknown elements within
 * each other near the root, and `doctype` goes before the root.
 */
export const oneRow = (format, parts = {}) => WRITERS[format]({ ...DEFAULTS, ...parts });
