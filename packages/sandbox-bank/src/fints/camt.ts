import { type Amount, absoluteAmount, isNegative } from "@banking-tool/sdk";
import type { SandboxRow } from "../ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import type { ShownAccount } from "./accounts.ts";
import type { DatedBalance } from "./swift.ts";
import { isoDocument, type XmlNode } from "./xml.ts";

export interface Report {
  version: "02" | "08";
  account: ShownAccount;
  status: "BOOK" | "PDNG";
  rows: readonly SandboxRow[];
  opening?: DatedBalance;
  closing?: DatedBalance;
  now: Date;
}

const { currency } = EUROPEAN_INSTITUTION;

export function camt052(report: Report): Uint8Array {
  const { account, opening, closing, rows } = report;
  const id = `${account.number}-${rows[0]?.id ?? "0"}`;
  const created = report.now.toISOString();
  return isoDocument(`camt.052.001.${report.version}`, {
    BkToCstmrAcctRpt: {
      GrpHdr: { MsgId: id, CreDtTm: created },
      Rpt: {
        Id: id,
        CreDtTm: created,
        Acct: { Id: account.iban ? { IBAN: account.iban } : { Othr: { Id: account.number } }, Ccy: currency },
        Bal: [...balance("OPBD", opening), ...balance("CLBD", closing)],
        Ntry: rows.map((row) => entry(row, report)),
      },
    },
  });
}

function signed(amount: Amount): XmlNode {
  return {
    Amt: { "@_Ccy": currency, "#text": absoluteAmount(amount) },
    CdtDbtInd: isNegative(amount) ? "DBIT" : "CRDT",
  };
}

function balance(code: string, given: DatedBalance | undefined): XmlNode[] {
  return given ? [{ Tp: { CdOrPrtry: { Cd: code } }, ...signed(given.amount), Dt: { Dt: given.date } }] : [];
}

function entry(row: SandboxRow, { version, status }: Report): XmlNode {
  const party = (fields: XmlNode): XmlNode => (version === "08" ? { Pty: fields } : fields);
  const role = isNegative(row.amount) ? "Cdtr" : "Dbtr";
  const creditorId = row.creditorId && { Id: { PrvtId: { Othr: { Id: row.creditorId } } } };
  const parties = {
    [role]: party({ Nm: row.payee, ...(role === "Cdtr" && creditorId) }),
    [`${role}Acct`]: row.iban && { Id: { IBAN: row.iban } },
  };
  return {
    ...signed(row.amount),
    Sts: version === "08" ? { Cd: status } : status,
    BookgDt: { Dt: row.date },
    ValDt: { Dt: row.date },
    AcctSvcrRef: row.id,
    BkTxCd: "",
    NtryDtls: {
      TxDtls: {
        Refs: { PmtInfId: row.batchId, EndToEndId: row.endToEndId ?? "NOTPROVIDED", MndtId: row.mandateId },
        RltdPties: parties,
        RmtInf: row.memo && { Ustrd: row.memo },
      },
    },
  };
}
