import { type Party, type Payment, type PaymentType, sumAmounts } from "@banking-tool/sdk";
import { XMLBuilder } from "fast-xml-parser";
import { DEBIT_FORMATS, TRANSFER_FORMATS } from "./formats.ts";
import type { CheckedOrder } from "./rules.ts";

/** An element's children in order. The builder leaves out those that are undefined. */
type Node = Record<string, unknown>;

interface Layout extends CheckedOrder {
  /** The versions of 2019 spell a BIC and a date differently from those of 2009. */
  is2019: boolean;
}

const SEQUENCE_CODES = { first: "FRST", recurring: "RCUR", final: "FNAL", once: "OOFF" };
const SERVICE_LEVEL = { Cd: "SEPA" };
// Each side bears its own bank's charges.
const CHARGE_BEARER = "SLEV";

/** The pain.001 or pain.008 document for an order that has no problems. */
export function writeDocument(type: PaymentType, checked: CheckedOrder, format: string, now: Date): string {
  const layout = { ...checked, is2019: format === TRANSFER_FORMATS[0] || format === DEBIT_FORMATS[0] };
  const header = {
    MsgId: checked.order.reference,
    CreDtTm: now.toISOString().replace(/\.\d+Z$/, "Z"),
    ...totals(checked.order.payments),
    InitgPty: { Nm: checked.holder.name },
  };
  const message =
    type === "transfer"
      ? { CstmrCdtTrfInitn: { GrpHdr: header, PmtInf: transferBlock(layout) } }
      : { CstmrDrctDbtInitn: { GrpHdr: header, PmtInf: debitBlocks(layout) } };
  return new XMLBuilder({ ignoreAttributes: false, format: true }).build({
    "?xml": { "@_version": "1.0", "@_encoding": "UTF-8" },
    Document: { "@_xmlns": `urn:iso:std:iso:20022:tech:xsd:${format}`, ...message },
  });
}

function transferBlock({ order, holder, day, is2019 }: Layout): Node {
  return {
    PmtInfId: order.reference,
    PmtMtd: "TRF",
    ...totals(order.payments),
    PmtTpInf: { SvcLvl: SERVICE_LEVEL },
    ReqdExctnDt: is2019 ? { Dt: day } : day,
    Dbtr: { Nm: holder.name },
    DbtrAcct: account(holder),
    DbtrAgt: bank(holder, is2019),
    ChrgBr: CHARGE_BEARER,
    CdtTrfTxInf: order.payments.map((payment) => ({
      PmtId: { EndToEndId: payment.endToEndId },
      Amt: { InstdAmt: amount(payment) },
      CdtrAgt: payment.party.bic && bank(payment.party, is2019),
      Cdtr: { Nm: payment.party.name },
      CdtrAcct: account(payment.party),
      RmtInf: payment.purpose && { Ustrd: payment.purpose },
    })),
  };
}

function debitBlocks(layout: Layout): Node[] {
  const { reference, payments } = layout.order;
  return [...new Set(payments.map((payment) => payment.batchId))].map((batchId) => {
    const block = payments.filter((payment) => payment.batchId === batchId);
    return debitBlock(batchId ?? reference, block, layout);
  });
}

function debitBlock(id: string, payments: readonly Payment[], { holder, day, is2019 }: Layout): Node {
  const { scheme, creditorId, sequence } = payments[0]?.mandate ?? {};
  return {
    PmtInfId: id,
    PmtMtd: "DD",
    ...totals(payments),
    PmtTpInf: { SvcLvl: SERVICE_LEVEL, LclInstrm: { Cd: scheme }, SeqTp: sequence && SEQUENCE_CODES[sequence] },
    ReqdColltnDt: day,
    Cdtr: { Nm: holder.name },
    CdtrAcct: account(holder),
    CdtrAgt: bank(holder, is2019),
    ChrgBr: CHARGE_BEARER,
    CdtrSchmeId: { Id: { PrvtId: { Othr: { Id: creditorId, SchmeNm: { Prtry: "SEPA" } } } } },
    DrctDbtTxInf: payments.map((payment) => debit(payment, is2019)),
  };
}

function debit(payment: Payment, is2019: boolean): Node {
  return {
    PmtId: { EndToEndId: payment.endToEndId },
    InstdAmt: amount(payment),
    DrctDbtTx: { MndtRltdInf: { MndtId: payment.mandate?.id, DtOfSgntr: payment.mandate?.date } },
    DbtrAgt: bank(payment.party, is2019),
    Dbtr: { Nm: payment.party.name },
    DbtrAcct: account(payment.party),
    RmtInf: payment.purpose && { Ustrd: payment.purpose },
  };
}

function totals(payments: readonly Payment[]): Node {
  return { NbOfTxs: payments.length, CtrlSum: sumAmounts(payments.map((payment) => payment.amount)) };
}

function amount(payment: Payment): Node {
  return { "@_Ccy": payment.currency, "#text": payment.amount };
}

function account({ iban }: Party): Node {
  return { Id: { IBAN: iban } };
}

function bank({ bic }: Party, is2019: boolean): Node {
  return { FinInstnId: bic ? { [is2019 ? "BICFI" : "BIC"]: bic } : { Othr: { Id: "NOTPROVIDED" } } };
}
