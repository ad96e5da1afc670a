import { Buffer } from "node:buffer";
import { type Amount, type Day, sumAmounts, toAmount, toDay, toIban } from "@banking-tool/sdk";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { Refusal } from "./answer.ts";

export interface PainPayment {
  amount: Amount;
  name: string;
  iban: string;
  memo: string | undefined;
  endToEndId: string | undefined;
  mandateId: string | undefined;
  creditorId: string | undefined;
  batchId: string | undefined;
  /** The account that pays or collects. */
  ownIban: string;
  day: Day;
  /** `INST`, `CORE` or `B2B`. */
  instrument: string | undefined;
}

export interface Pain {
  /** Such as `pain.001.001.09`. */
  format: string | undefined;
  messageId: string;
  payments: PainPayment[];
}

const SEPA_TEXT = /^[A-Za-z\d/?:().,'+ ÄÖÜäöüß&*$%-]*$/;

export function formatIn(descriptor: string | undefined): string | undefined {
  return /pain\.\d{3}\.\d{3}\.\d\d/.exec(descriptor ?? "")?.[0];
}

/** Reads a pain.001 or pain.008 document, and refuses what a bank would. */
export function readPain(bytes: Uint8Array | undefined): Pain {
  const xml = Buffer.from(bytes ?? []).toString();
  if (XMLValidator.validate(xml) !== true) throw invalid("XML");
  const isArray = (name: string): boolean => ["PmtInf", "CdtTrfTxInf", "DrctDbtTxInf"].includes(name);
  const document = at(new XMLParser({ parseTagValue: false, ignoreAttributes: false, isArray }).parse(xml), "Document");
  const message = at(document, "CstmrCdtTrfInitn") ?? at(document, "CstmrDrctDbtInitn");
  const blocks = list(message, "PmtInf");
  if (blocks.length > 1) throw invalid("mehr als ein Sammler");
  const payments = blocks.flatMap(readBlock);
  if (payments.length === 0 || text(message, "GrpHdr/NbOfTxs") !== String(payments.length)) throw invalid("NbOfTxs");
  const sum = text(message, "GrpHdr/CtrlSum");
  if (sum && toAmount(sum) !== sumAmounts(payments.map(({ amount }) => amount))) throw invalid("CtrlSum");
  return {
    format: formatIn(text(document, "@_xmlns")),
    messageId: required(message, "GrpHdr/MsgId", String),
    payments,
  };
}

function readBlock(block: unknown): PainPayment[] {
  const isDebit = text(block, "PmtMtd") === "DD";
  const [own, other] = isDebit ? ["Cdtr", "Dbtr"] : ["Dbtr", "Cdtr"];
  const dayPath = isDebit ? "ReqdColltnDt" : text(block, "ReqdExctnDt/Dt") ? "ReqdExctnDt/Dt" : "ReqdExctnDt";
  return list(block, isDebit ? "DrctDbtTxInf" : "CdtTrfTxInf").map((entry) => {
    const [name, memo] = [required(entry, `${other}/Nm`, String), text(entry, "RmtInf/Ustrd")];
    if (!SEPA_TEXT.test(name + (memo ?? "")))
      throw new Refusal("9010", { text: "Der Text enthält unzulässige Zeichen." });
    return {
      amount: required(entry, isDebit ? "InstdAmt" : "Amt/InstdAmt", toAmount),
      name,
      iban: required(entry, `${other}Acct/Id/IBAN`, toIban),
      memo: memo ?? text(entry, "RmtInf/Strd/CdtrRefInf/Ref"),
      endToEndId: text(entry, "PmtId/EndToEndId")?.replace(/^NOTPROVIDED$/, "") || undefined,
      mandateId: isDebit ? required(entry, "DrctDbtTx/MndtRltdInf/MndtId", String) : undefined,
      creditorId: text(block, "CdtrSchmeId/Id/PrvtId/Othr/Id"),
      batchId: text(block, "PmtInfId"),
      ownIban: required(block, `${own}Acct/Id/IBAN`, toIban),
      day: required(block, dayPath, toDay),
      instrument: text(block, "PmtTpInf/LclInstrm/Cd"),
    };
  });
}

function at(node: unknown, path: string): unknown {
  return path.split("/").reduce((parent, name) => (parent as Record<string, unknown> | undefined)?.[name], node);
}

function list(node: unknown, name: string): unknown[] {
  return (at(node, name) as unknown[] | undefined) ?? [];
}

function text(node: unknown, path: string): string | undefined {
  const found = at(node, `${path}/#text`) ?? at(node, path);
  return typeof found === "string" && found ? found : undefined;
}

function required<Value>(node: unknown, path: string, read: (text: string) => Value | undefined): Value {
  const value = read(text(node, path) ?? "");
  if (!value) throw invalid(path);
  return value;
}

export function invalid(what: string): Refusal {
  return new Refusal("9210", { text: `Der Auftrag ist ungültig: ${what}.` });
}
