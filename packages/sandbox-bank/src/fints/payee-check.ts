import { Buffer } from "node:buffer";
import { draft, type Segment } from "@banking-tool/fints-wire";
import { type Code, Refusal, type Result, result } from "./answer.ts";
import type { Visit } from "./dialogue.ts";
import type { PainPayment } from "./pain.ts";
import { REPORT_FORMAT } from "./parameters.ts";
import type { PaymentOrder } from "./payments.ts";
import { isoDocument } from "./xml.ts";

interface Finding {
  payment: PainPayment;
  status: "RCVC" | "RVMC" | "RVNM" | "RVNA";
  holder?: string;
}

/** The verification of an order's payees. */
export interface PayeeCheck {
  id: string;
  order: PaymentOrder;
  findings: Finding[];
  polls: number;
  isReported: boolean;
}

const EXPLANATION = "Der Name weicht ab.<br>Geben Sie die Zahlung <b>dennoch</b> frei, so haftet die Bank nicht.";
const MARK = "report:1";

export function startCheck({ settings, records, dialogue }: Visit, request: Segment, order: PaymentOrder): PayeeCheck {
  if (!request.group(1).includes(REPORT_FORMAT))
    throw new Refusal("9210", { text: "Das Berichtsformat ist unbekannt." });
  const findings = order.pain.payments.map((payment) => compare(payment, settings.payees[payment.iban]));
  // The id is binary, and as long as any that a real bank has given.
  dialogue.payeeCheck = {
    id: `${++records.count}'+:?@`.padEnd(364, "x"),
    order,
    findings,
    polls: 0,
    isReported: false,
  };
  return dialogue.payeeCheck;
}

function compare(payment: PainPayment, holder: string = payment.name): Finding {
  const [given, registered] = [payment.name.toLowerCase(), holder.toLowerCase()];
  if (given === registered) return { payment, status: "RCVC" };
  if (!registered) return { payment, status: "RVNA" };
  const sharesWord = given.split(" ").some((word) => registered.split(" ").includes(word));
  return sharesWord ? { payment, status: "RVMC", holder } : { payment, status: "RVNM" };
}

export function allMatch({ findings }: PayeeCheck): boolean {
  return findings.every(({ status }) => status === "RCVC");
}

/** Tells the client to ask again. A stepwise report begins here. */
export function notReady({ settings }: Visit, check: PayeeCheck, part: readonly Finding[] = []): Result {
  const report = part.length > 0 ? [REPORT_FORMAT, statusReport(check, part, false)] : ["", ""];
  const segment = draft("HIVPP", 1, "", "", Buffer.from(`poll-${check.polls}`), ...report, "", "", settings.pollWait);
  return { codes: [{ code: "3040", parameters: [MARK] }], data: [segment] };
}

export function pollCheck(visit: Visit, request: Segment): Result {
  const check = visit.dialogue.payeeCheck;
  if (!check || request.text(2) !== `poll-${check.polls}` || request.text(4) !== MARK) throw new Refusal("9120");
  const isStepwise = visit.settings.payeeCheck === "stepwise";
  check.polls++;
  if (isStepwise && check.polls === 1) return notReady(visit, check, check.findings.slice(0, 1));
  return finalReport(visit, check, isStepwise ? check.findings.slice(1) : check.findings);
}

export function finalReport({ settings }: Visit, check: PayeeCheck, part: readonly Finding[] = check.findings): Result {
  check.isReported = true;
  const single = check.polls === 0 && check.findings.length === 1 ? check.findings[0] : undefined;
  const findings = single
    ? ["", "", [single.payment.iban, "", single.holder, "", single.status]]
    : [REPORT_FORMAT, statusReport(check, part, true), ""];
  const codes: Code[] = [];
  if (!allMatch(check) || settings.payeeCheck === "confirmed") codes.push({ code: "3090" });
  if (allMatch(check)) codes.push({ code: "0025" });
  if (settings.payeeCheck === "unconfirmed") codes.push({ code: "3091" });
  return {
    codes,
    data: [draft("HIVPP", 1, Buffer.from(check.id), "", "", ...findings, allMatch(check) ? "" : EXPLANATION)],
  };
}

/** Matches are only counted, and not listed. */
function statusReport(check: PayeeCheck, part: readonly Finding[], isLast: boolean): Uint8Array {
  const { messageId, format } = check.order.pain;
  const counts = ["RCVC", "RVMC", "RVNM", "RVNA"].map((status) => {
    return { DtldNbOfTxs: part.filter((finding) => finding.status === status).length, DtldSts: status };
  });
  const deviations = part
    .filter(({ status }) => status !== "RCVC")
    .map(({ payment, status, holder }) => ({
      OrgnlEndToEndId: payment.endToEndId ?? "NOTPROVIDED",
      TxSts: status,
      StsRsnInf: holder && { AddtlInf: holder },
      OrgnlTxRef: { Cdtr: { Pty: { Nm: payment.name } }, CdtrAcct: { Id: { IBAN: payment.iban } } },
    }));
  const groupStatus = !isLast ? "PDNG" : deviations.length > 0 ? "RVCM" : "RCVC";
  return isoDocument("pain.002.001.10", {
    CstmrPmtStsRpt: {
      GrpHdr: { MsgId: `REPORT-${check.polls}`, CreDtTm: "2000-01-01T00:00:00Z" },
      OrgnlGrpInfAndSts: { OrgnlMsgId: messageId, OrgnlMsgNmId: format, GrpSts: groupStatus, NbOfTxsPerSts: counts },
      OrgnlPmtInfAndSts: { OrgnlPmtInfId: check.order.pain.payments[0]?.batchId, TxInfAndSts: deviations },
    },
  });
}

/** The order must come again to the byte, with the id of its finished check. */
export function confirmCheck({ dialogue }: Visit, request: Segment, order: PaymentOrder): Result {
  const check = dialogue.payeeCheck;
  dialogue.payeeCheck = undefined;
  if (!check?.isReported || check.id !== request.text(1) || Buffer.compare(check.order.bytes, order.bytes) !== 0) {
    throw new Refusal("9010", { text: "Der Auftrag weicht vom geprüften ab." });
  }
  return result("0020");
}
