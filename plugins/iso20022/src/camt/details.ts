import type { Day } from "@banking-tool/sdk";
import { describeReason, referenceAt } from "../codes.ts";
import { codeAt, type Element, find, textAt, textsAt } from "../xml/element.ts";
import { type Party, readCreditor, readCreditorId, readDebtor } from "./parties.ts";
import { type Money, momentIn, readIsDebit, readMoney } from "./values.ts";

/** What one `TxDtls` says: all about a single payment, or one part of a batch. */
export interface Details {
  /** The same money as instructed, transferred and booked, which differ where currencies do. */
  amounts: Money[];
  isDebit: boolean | undefined;
  debtor: Party | undefined;
  creditor: Party | undefined;
  /** The payer's own words. */
  message: string | undefined;
  /** References to invoices, in structured form. */
  references: string | undefined;
  /** The bank's words. */
  information: string | undefined;
  type: string | undefined;
  madeOn: Day | undefined;
  externalId: string | undefined;
  endToEndId: string | undefined;
  mandateId: string | undefined;
  creditorId: string | undefined;
  batchId: string | undefined;
  customerReference: string | undefined;
  bankReference: string | undefined;
  checkNumber: string | undefined;
  returnReason: string | undefined;
}

const AMOUNTS = ["AmtDtls/InstdAmt/Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/CntrValAmt/Amt", "Amt"];
// Bank transaction codes that mark a return, for banks that give no `RtrInf`.
const RETURNS = new Map<string | undefined, string>([
  ["RRTN", "RRTN: payment returned"],
  ["ARET", "ARET: payment returned"],
  ["UPDD", "UPDD: direct debit returned unpaid"],
  ["PRDD", "PRDD: direct debit reversed"],
]);

export function readDetails(details: Element): Details {
  const refs = find(details, "Refs");
  const remittance = find(details, "RmtInf");
  return {
    amounts: readAmounts(details),
    isDebit: readIsDebit(details),
    debtor: readDebtor(details),
    creditor: readCreditor(details),
    message: textsAt(remittance, "Ustrd").join("\n") || undefined,
    references: find(remittance, "Strd") ? readStructured(remittance) : undefined,
    information: textAt(details, "AddtlTxInf"),
    type: readType(details),
    madeOn: momentIn(find(details, "RltdDts/TxDtTm") ?? find(details, "RltdDts/AccptncDtTm"))?.day,
    externalId: referenceAt(refs, "AcctSvcrRef"),
    endToEndId: referenceAt(refs, "EndToEndId"),
    mandateId: referenceAt(refs, "MndtId"),
    creditorId: readCreditorId(details),
    batchId: referenceAt(refs, "PmtInfId", "MsgId"),
    customerReference: referenceAt(refs, "InstrId"),
    bankReference: referenceAt(refs, "TxId", "UETR", "Prtry/Ref"),
    checkNumber: referenceAt(refs, "ChqNb"),
    returnReason: describeReason(find(details, "RtrInf")) ?? readReturnCode(details),
  };
}

/** The amounts of an entry or its details, the one that was booked last. */
export function readAmounts(element: Element): Money[] {
  const amounts: Money[] = [];
  for (const path of AMOUNTS) {
    const written = find(element, path);
    if (written?.text) amounts.push(readMoney(written));
  }
  return amounts;
}

/** Whether some part has amounts, but none in this currency. */
export function hasForeignParts(parts: readonly Details[], currency: string | undefined): boolean {
  return parts.some(({ amounts }) => amounts.length > 0 && amounts.every((money) => money.currency !== currency));
}

/** The bank's own transaction code, else the ISO one. */
export function readType(element: Element): string | undefined {
  const code = find(element, "BkTxCd");
  const iso = textsAt(find(code, "Domn"), "Cd", "Fmly/Cd", "Fmly/SubFmlyCd");
  return referenceAt(code, "Prtry/Cd") ?? (iso.join("/") || undefined);
}

export function readReturnCode(element: Element): string | undefined {
  return RETURNS.get(codeAt(element, "BkTxCd/Domn/Fmly/SubFmlyCd"));
}

function readStructured(remittance: Element | undefined): string | undefined {
  const paths = ["Strd/CdtrRefInf/Ref", "Strd/CdtrRefInf/CdtrRef", "Strd/RfrdDocInf/Nb", "Strd/AddtlRmtInf"];
  // Swiss banks put flags such as `?REJECT?0` among the texts.
  const texts = textsAt(remittance, ...paths).filter((text) => !/^\?[A-Z]+\?\d+$/.test(text));
  return [...new Set(texts)].join("\n") || undefined;
}
