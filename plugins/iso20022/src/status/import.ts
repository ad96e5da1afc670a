import { type Context, FormatError, type ImportInput, type PayeeCheck, type PaymentReport } from "@banking-tool/sdk";
import { describeReason, reasonCode, referenceAt } from "../codes.ts";
import { codeAt, type Element, find, findAll } from "../xml/element.ts";
import { readDocument } from "./document.ts";

/** What the bank says of a file, of one of its payment blocks, or of one payment. */
interface Verdict {
  id: string | undefined;
  status: string | undefined;
  reasons: string[];
  /** The bank has seen it before, and may well have carried out the first one. */
  isRepeat: boolean;
  parts: Verdict[];
}

const ENDINGS = new Map<string | undefined, "rejected" | "cancelled">([
  ["RJCT", "rejected"],
  ["CANC", "cancelled"],
]);
const ACCEPTED = new Set(["ACTC", "ACCP", "ACFC", "ACSP", "ACSC", "ACCC", "ACWC", "ACWP"]);
// Received, pending, awaiting signatures, and partly accepted.
const UNDECIDED = new Set(["RCVD", "PDNG", "PATC", "PART"]);
const PAYEE_CHECKS = new Map<string | undefined, PayeeCheck>([
  ["RCVC", "match"],
  ["RVMC", "close-match"],
  ["RVNM", "no-match"],
  ["RVNA", "impossible"],
  ["RVNC", "unfinished"],
  // Of a file or block: some of its payees do not match.
  ["RVCM", "no-match"],
]);
const REPEATS = new Set(["DU01", "DU02", "DU03", "DU04", "DU05", "AM05", "DUPL"]);

/** Reads pain.002 in any version. Only a final word ends a payment; what is unclear is reported as that. */
export function importStatusReport(input: ImportInput, context: Context): void {
  const files = reportsIn(readDocument(input)).map(readFile);
  if (files.length === 0) throw new FormatError("no-report", "the file holds no payment status report.", { line: 1 });
  for (const file of files) reportFile(file, context);
}

function reportsIn(element: Element): Element[] {
  return find(element, "OrgnlGrpInfAndSts") ? [element] : element.children.flatMap(reportsIn);
}

function readFile(report: Element): Verdict {
  const paymentsIn = (parent: Element): Verdict[] =>
    findAll(parent, "TxInfAndSts").map((payment) => readVerdict(payment, "OrgnlEndToEndId", "TxSts", []));
  const readBlock = (block: Element | undefined, payments: Verdict[]): Verdict =>
    readVerdict(block, "OrgnlPmtInfId", "PmtInfSts", payments);
  const blocks = findAll(report, "OrgnlPmtInfAndSts").map((block) => readBlock(block, paymentsIn(block)));
  // Versions 1 and 2 have no blocks.
  const loose = paymentsIn(report);
  if (loose.length > 0) blocks.push(readBlock(undefined, loose));
  return readVerdict(find(report, "OrgnlGrpInfAndSts"), "OrgnlMsgId", "GrpSts", blocks);
}

function readVerdict(element: Element | undefined, idPath: string, statusPath: string, parts: Verdict[]): Verdict {
  const infos = findAll(element, "StsRsnInf");
  return {
    id: referenceAt(element, idPath),
    status: codeAt(element, statusPath),
    reasons: infos.flatMap((info) => describeReason(info) ?? []),
    isRepeat: infos.some((info) => REPEATS.has(reasonCode(info) ?? "")),
    parts,
  };
}

function reportFile(file: Verdict, context: Context): void {
  const reference = file.id;
  const isEnded = ENDINGS.has(file.status);
  const whole = isEnded ? file : soleEndedBlock(file);
  if (reference && whole && isEndedThroughout(whole)) {
    report({ ...whole, isRepeat: whole.isRepeat || file.isRepeat }, { reference }, file, context);
    return;
  }
  if (!isEnded) report(file, { reference }, file, context);
  else if (!file.parts.some((block) => block.parts.length > 0)) report(file, {}, file, context);
  for (const block of file.parts) reportBlock(block, file, context);
}

/** The report's only block, unless there are signs that the file had others. */
function soleEndedBlock({ id, status, parts }: Verdict): Verdict | undefined {
  const [block, another] = parts;
  if (!block || !ENDINGS.has(block.status) || another) return undefined;
  if (block.id === id) return block;
  return status === "PART" || block.id?.startsWith(`${id}-`) ? undefined : block;
}

function reportBlock(block: Verdict, file: Verdict, context: Context): void {
  const status = block.status ?? (ENDINGS.has(file.status) ? file.status : undefined);
  if (!ENDINGS.has(status) || isEndedThroughout(block)) report(block, { reference: block.id }, file, context);
  for (const payment of block.parts) {
    const inherited: Verdict = {
      ...payment,
      status: payment.status ?? status,
      reasons: payment.reasons.length > 0 ? payment.reasons : block.reasons,
      isRepeat: payment.isRepeat || block.isRepeat || file.isRepeat,
    };
    report(inherited, payment.id ? { reference: file.id, endToEndId: payment.id } : {}, file, context);
  }
}

type Subject = Pick<PaymentReport, "reference" | "endToEndId">;

function report(verdict: Verdict, subject: Subject, file: Verdict, context: Context): void {
  const { status, reasons } = verdict;
  if (status === undefined || UNDECIDED.has(status)) return;
  const id = subject.endToEndId ?? subject.reference;
  const all = withParts(verdict);
  const payeeCheck = PAYEE_CHECKS.get(status);
  if (payeeCheck) {
    // The payments that it names say more than the word on all of them.
    if (all.slice(1).some((part) => PAYEE_CHECKS.has(part.status) && part.status !== "RCVC")) return;
    const about = id ? subject : { reference: file.id };
    context.paymentReports.push({ ...about, status: "pending", payeeCheck, reason: reasons[0] });
    return;
  }
  if (ACCEPTED.has(status)) {
    if (id) context.paymentReports.push({ ...subject, status: "accepted", reason: reasons[0] });
    return;
  }
  const reason = [...new Set(all.flatMap((part) => part.reasons))].join("; ") || undefined;
  const about = `${id ?? "a payment that it does not name"}${reason ? ` (${reason})` : ""}`;
  const unclear = (text: string): void => {
    context.warnings.push(text);
    context.paymentReports.push({ ...(id ? subject : { reference: file.id }), status: "unclear", reason: text });
  };
  const ending = ENDINGS.get(status);
  if (!ending) unclear(`The bank gives the status ${status} for ${about}. Look it up at the bank.`);
  else if (all.some(({ isRepeat }) => isRepeat))
    unclear(`The bank refused ${about} as a repeat. The first one may have been paid: do not pay again.`);
  else if (!id) unclear(`The bank ${ending} ${about}. Look it up at the bank.`);
  else context.paymentReports.push({ ...subject, status: ending, reason });
}

/** False when some part has a status of its own that does not end it. */
function isEndedThroughout(verdict: Verdict): boolean {
  return withParts(verdict).every(({ status }) => status === undefined || ENDINGS.has(status));
}

function withParts(verdict: Verdict): Verdict[] {
  return [verdict].concat(verdict.parts.flatMap(withParts));
}
