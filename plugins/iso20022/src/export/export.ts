import { type Amount, BankingError, type Context, type Day, type ExportOptions } from "@banking-tool/sdk";
import { XMLBuilder } from "fast-xml-parser";
import { ACCOUNT_TYPE_CODES } from "../codes.ts";
import { entryNode } from "./entry.ts";
import { Fields, moneyNodes, type Node, optional } from "./fields.ts";
import { type Page, planPages } from "./pages.ts";

const NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:camt.053.001.08";
const NO_NUMBER: Node = { Othr: { Id: "NOTPROVIDED" } };

/** Writes camt.053.001.08, one line for each entry. */
export function* exportCamt(context: Context, options: ExportOptions): Iterable<string> {
  const pages = context.accounts.flatMap((account) => planPages(account, options));
  if (pages.length === 0)
    throw new BankingError("cannot-export", "There is nothing to export, and CAMT needs a statement.");
  const charset = /^utf-?8$/i.test(options.charset ?? "utf8") ? "UTF-8" : options.charset;
  const builder = new XMLBuilder({ ignoreAttributes: false });
  const line = (node: Node): string => `${charset === "UTF-8" ? builder.build(node) : toAscii(builder.build(node))}\n`;
  const fields = new Fields();
  const created = options.now.toISOString();
  const id = created.replace(/\D/g, "");

  yield `<?xml version="1.0" encoding="${charset}"?>\n<Document xmlns="${NAMESPACE}">\n<BkToCstmrStmt>\n`;
  yield line({ GrpHdr: { MsgId: id, CreDtTm: created } });
  for (const [index, page] of pages.entries()) {
    yield `<Stmt>\n${line({ Id: `${id}-${index + 1}`, CreDtTm: created, ...headerNodes(page, fields) })}`;
    for (const row of page.rows) yield line({ Ntry: entryNode(row, page.currency, fields) });
    yield "</Stmt>\n";
  }
  yield "</BkToCstmrStmt>\n</Document>\n";

  if (fields.shortened > 0) options.warn(`Names and texts too long for CAMT, and shortened: ${fields.shortened}.`);
  if (fields.omitted > 0) options.warn(`Ids and account numbers too long for CAMT, and left out: ${fields.omitted}.`);
}

function headerNodes({ account, currency, days, opening, closing, available }: Page, fields: Fields): Node {
  const balance = (code: string, amount: Amount, day: Day): Node => ({
    Tp: { CdOrPrtry: { Cd: code } },
    ...moneyNodes(amount, currency),
    Dt: { Dt: day },
  });
  return {
    FrToDt: { FrDtTm: `${days.from}T00:00:00`, ToDtTm: `${days.to}T23:59:59` },
    Acct: {
      Id: fields.accountId(account) ?? NO_NUMBER,
      Tp: optional({ Cd: ACCOUNT_TYPE_CODES.find(([, type]) => type === account.type)?.[0] }),
      Ccy: currency,
      Nm: fields.text(account.name, 70),
      Ownr: optional({ Nm: fields.text(account.owner, 140) }),
      Svcr: fields.bank(account),
    },
    Bal: [
      balance("OPBD", opening, days.from),
      balance("CLBD", closing, days.to),
      ...(available ? [balance("CLAV", available.amount, available.date)] : []),
    ],
  };
}

/** Character references, which every charset can hold. */
function toAscii(xml: string): string {
  return xml.replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0)};`);
}
