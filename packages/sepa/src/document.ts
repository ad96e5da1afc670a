import { type Day, type Party, type Payment, type PaymentOrder, type PaymentType, sumAmounts } from "@banking-tool/sdk";
import { XMLBuilder } from "fast-xml-parser";
import { carriesAddresses, DEBIT_FORMATS, TRANSFER_FORMATS } from "./formats.ts";
import type { CheckedOrder } from "./rules.ts";

/** An element's children in order. The builder leaves out those that are undefined. */
type Node = Record<string, unknown>;

interface Layout extends CheckedOrder {
  /** The versions of 2019 spell a BIC and a date differently from those of 2009. */
  is2019: boolean;
  hasAddresses: boolean;
}

/** Payments that the bank books or refuses together. */
interface Block {
  id: string;
  date: Day | undefined;
  payments: Payment[];
}

const SEQUENCE_CODES = { first: "FRST", recurring: "RCUR", final: "FNAL", once: "OOFF" };
const SERVICE_LEVEL = { Cd: "SEPA" };
// Each side bears its own bank's charges.
const CHARGE_BEARER = "SLEV";

/** The pain.001 or pain.008 document for an order that has no problems. */
export function writeDocument(type: PaymentType, checked: CheckedOrder, format: string, now: Date): string {
  const layout = {
    ...checked,
    is2019: format === TRANSFER_FORMATS[0] || format === DEBIT_FORMATS[0],
    hasAddresses: carriesAddresses(format),
  };
  const header = {
    MsgId: checked.order.reference,
    CreDtTm: now.toISOString().replace(/\.\d+Z$/, "Z"),
    ...totals(checked.order.payments),
    InitgPty: { Nm: checked.holder.name },
  };
  const message =
    type === "transfer"
      ? {
          CstmrCdtTrfInitn: {
            GrpHdr: header,
            PmtInf: blocksOf(checked.order).map((block) => transferBlock(block, layout)),
          },
        }
      : {
          CstmrDrctDbtInitn: {
            GrpHdr: header,
            PmtInf: blocksOf(checked.order).map((block) => debitBlock(block, layout)),
          },
        };
  return new XMLBuilder({ ignoreAttributes: false, format: true }).build({
    "?xml": { "@_version": "1.0", "@_encoding": "UTF-8" },
    Document: { "@_xmlns": `urn:iso:std:iso:20022:tech:xsd:${format}`, ...message },
  });
}

function blocksOf({ reference, payments }: PaymentOrder): Block[] {
  const blocks = new Map<string, Block>();
  for (const payment of payments) {
    const id = payment.batchId ?? reference;
    const block = blocks.get(id) ?? { id, date: payment.date, payments: [] };
    block.payments.push(payment);
    blocks.set(id, block);
  }
  return [...blocks.values()];
}

function transferBlock({ id, date, payments }: Block, layout: Layout): Node {
  const { order, holder, is2019 } = layout;
  const day = date ?? layout.day;
  return {
    PmtInfId: id,
    PmtMtd: "TRF",
    ...totals(payments),
    PmtTpInf: { SvcLvl: SERVICE_LEVEL, LclInstrm: order.instant ? { Cd: "INST" } : undefined },
    ReqdExctnDt: is2019 ? { Dt: day } : day,
    Dbtr: { Nm: holder.name },
    DbtrAcct: account(holder),
    DbtrAgt: bank(holder, is2019),
    ChrgBr: CHARGE_BEARER,
    CdtTrfTxInf: payments.map((payment) => ({
      PmtId: { EndToEndId: payment.endToEndId },
      Amt: { InstdAmt: amount(payment) },
      CdtrAgt: payment.party.bic && bank(payment.party, is2019),
      Cdtr: person(payment.party, layout),
      CdtrAcct: account(payment.party),
      RmtInf: remittance(payment),
    })),
  };
}

function debitBlock({ id, date, payments }: Block, layout: Layout): Node {
  const { holder, day, is2019 } = layout;
  const { scheme, creditorId, sequence } = payments[0]?.mandate ?? {};
  return {
    PmtInfId: id,
    PmtMtd: "DD",
    ...totals(payments),
    PmtTpInf: { SvcLvl: SERVICE_LEVEL, LclInstrm: { Cd: scheme }, SeqTp: sequence && SEQUENCE_CODES[sequence] },
    ReqdColltnDt: date ?? day,
    Cdtr: { Nm: holder.name },
    CdtrAcct: account(holder),
    CdtrAgt: bank(holder, is2019),
    ChrgBr: CHARGE_BEARER,
    CdtrSchmeId: { Id: { PrvtId: { Othr: { Id: creditorId, SchmeNm: { Prtry: "SEPA" } } } } },
    DrctDbtTxInf: payments.map((payment) => debit(payment, layout)),
  };
}

function debit(payment: Payment, layout: Layout): Node {
  return {
    PmtId: { EndToEndId: payment.endToEndId },
    InstdAmt: amount(payment),
    DrctDbtTx: { MndtRltdInf: { MndtId: payment.mandate?.id, DtOfSgntr: payment.mandate?.date } },
    DbtrAgt: bank(payment.party, layout.is2019),
    Dbtr: person(payment.party, layout),
    DbtrAcct: account(payment.party),
    RmtInf: remittance(payment),
  };
}

function person({ name, address }: Party, { hasAddresses }: Layout): Node {
  if (!address || !hasAddresses) return { Nm: name };
  const { street, postalCode, city, state, country } = address;
  return { Nm: name, PstlAdr: { StrtNm: street, PstCd: postalCode, TwnNm: city, CtrySubDvsn: state, Ctry: country } };
}

function remittance({ purpose, creditorReference }: Payment): Node | undefined {
  if (!creditorReference) return purpose ? { Ustrd: purpose } : undefined;
  return { Strd: { CdtrRefInf: { Tp: { CdOrPrtry: { Cd: "SCOR" }, Issr: "ISO" }, Ref: creditorReference } } };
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
