import { type Entry, isNegative, type Transaction } from "@banking-tool/sdk";
import { amountNode, type Fields, isCurrencyCode, moneyNodes, type Node, optional } from "./fields.ts";

/** A row as an `Ntry`, with one `TxDtls` for itself or one for each of its items. */
export function entryNode(row: Transaction, currency: string, fields: Fields): Node {
  const { foreign, valueDate } = row;
  const items = row.items?.length ? row.items : undefined;
  const isForeign = foreign && isCurrencyCode(foreign.currency);
  return {
    NtryRef: fields.reference(row.bankReference),
    ...moneyNodes(row.amount, currency),
    RvslInd: row.reversal ? "true" : undefined,
    Sts: { Cd: row.status === "booked" ? "BOOK" : "PDNG" },
    BookgDt: { Dt: row.date },
    ValDt: optional({ Dt: valueDate }),
    AcctSvcrRef: fields.reference(row.externalId),
    BkTxCd: { Prtry: optional({ Cd: fields.text(row.type, 35) }) },
    AmtDtls: isForeign ? { InstdAmt: { Amt: amountNode(foreign.amount, foreign.currency) } } : undefined,
    NtryDtls: {
      Btch: optional({ PmtInfId: fields.reference(row.batchId), NbOfTxs: items?.length.toString() }),
      TxDtls: (items ?? [row]).map((part) => detailsNode(part, row, currency, fields)),
    },
    AddtlNtryInf: items && fields.text(row.purpose, 500),
  };
}

function detailsNode(part: Entry, row: Transaction, currency: string, fields: Fields): Node {
  return {
    Refs: optional({
      InstrId: fields.reference(row.customerReference),
      EndToEndId: fields.reference(part.endToEndId),
      MndtId: fields.reference(part.mandateId),
      ChqNb: fields.reference(row.checkNumber),
    }),
    ...moneyNodes(part.amount, currency),
    ...partyNodes(part, row, fields),
    RmtInf: optional({ Ustrd: fields.lines(part.purpose, 140) }),
    RtrInf: optional({ AddtlInf: fields.lines(part.returnReason, 105) }),
  };
}

function partyNodes(part: Entry, row: Transaction, fields: Fields): Node {
  const { counterparty = {} } = part;
  // A return keeps the roles of the payment that it brings back.
  const isCreditor = isNegative(part.amount) !== Boolean(row.reversal || part.returnReason);
  const role = isCreditor ? "Cdtr" : "Dbtr";
  const party = {
    Nm: fields.text(part.payee ?? row.payee, 140),
    PstlAdr: optional({ AdrLine: fields.lines(counterparty.address, 70, 7) }),
  };
  const account = optional({ Id: fields.accountId(counterparty) });
  const creditorId = fields.reference(part.creditorId);
  const id = creditorId ? { PrvtId: { Othr: { Id: creditorId, SchmeNm: { Prtry: "SEPA" } } } } : undefined;
  const debtor = isCreditor ? {} : { Dbtr: optional({ Pty: optional(party) }), DbtrAcct: account };
  return {
    RltdPties: optional({
      ...debtor,
      Cdtr: optional({ Pty: optional({ ...(isCreditor && party), Id: id }) }),
      CdtrAcct: isCreditor ? account : undefined,
    }),
    RltdAgts: optional({ [`${role}Agt`]: fields.bank(counterparty) }),
  };
}
