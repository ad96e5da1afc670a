import { type Context, FormatError, type ImportInput, type PaymentReport } from "@banking-tool/sdk";
import { describeReason, reasonCode, referenceAt } from "../codes.ts";
import { codeAt, type Element, find, findAll } from "../xml/element.ts";
import { parseXml } from "../xml/parse.ts";

/** What the bank says of a file, of one of its payment blocks, or of one payment. */
interface Verdict {
  id: string | undefined;
  status: string | undefined;
  reasons: string[];
  /** The bank has seen it before, and may well have carried out the first one. */
  isRepeat: boolean;
  parts: Verdict[];
}

const REJECTED = "RJCT";
const ACCEPTED = new Set(["ACTC", "ACCP", "ACFC", "ACSP", "ACSC", "ACCC", "ACWC", "ACWP"]);
// Received, pending, awaiting signatures, partly accepted, and payee verified.
const UNDECIDED = new Set(["RCVD", "PDNG", "PATC", "PART", "RCVC"]);
const REPEATS = new Set(["DU01", "DU02", "DU03", "DU04", "DU05", "AM05", "DUPL"]);

/** Reads pain.002 in any version. Only a final rejection becomes `rejected`; what is unclear becomes a warning. */
export function importStatusReport(input: ImportInput, context: Context): void {
  const files: Verdict[] = [];
  let blocks: Verdict[] = [];
  let payments: Verdict[] = [];
  parseXml(input, (element) => {
    if (element.name === "txinfandsts") {
      payments.push(readVerdict(element, "OrgnlEndToEndId", "TxSts", []));
    } else if (element.name === "orgnlpmtinfandsts") {
      blocks.push(readVerdict(element, "OrgnlPmtInfId", "PmtInfSts", payments));
      payments = [];
    } else if (find(element, "OrgnlGrpInfAndSts")) {
      // Versions 1 and 2 have no blocks.
      if (payments.length > 0) blocks.push(readVerdict(undefined, "OrgnlPmtInfId", "PmtInfSts", payments));
      files.push(readVerdict(find(element, "OrgnlGrpInfAndSts"), "OrgnlMsgId", "GrpSts", blocks));
      [blocks, payments] = [[], []];
    } else return false;
    return true;
  });
  if (files.length === 0) throw new FormatError("no-report", "the file holds no payment status report.", { line: 1 });
  for (const file of files) reportFile(file, context);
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
  const whole = file.status === REJECTED ? file : soleRejectedBlock(file);
  if (reference && whole && isRejectedThroughout(whole)) {
    report({ ...whole, isRepeat: whole.isRepeat || file.isRepeat }, { reference }, context);
    return;
  }
  if (file.status !== REJECTED) report(file, { reference }, context);
  const isPartial = file.parts.some((block) => block.parts.length > 0);
  if (file.status === REJECTED && !isPartial) report(file, {}, context);
  for (const block of file.parts) reportBlock(block, file, context);
}

/** The report's only block, unless there are signs that the file had others. */
function soleRejectedBlock({ id, status, parts }: Verdict): Verdict | undefined {
  const [block, another] = parts;
  if (block?.status !== REJECTED || another) return undefined;
  if (block.id === id) return block;
  return status === "PART" || block.id?.startsWith(`${id}-`) ? undefined : block;
}

function reportBlock(block: Verdict, file: Verdict, context: Context): void {
  const status = block.status ?? (file.status === REJECTED ? REJECTED : undefined);
  if (status !== REJECTED || isRejectedThroughout(block)) report(block, { reference: block.id }, context);
  for (const payment of block.parts) {
    const inherited: Verdict = {
      ...payment,
      status: payment.status ?? status,
      reasons: payment.reasons.length > 0 ? payment.reasons : block.reasons,
      isRepeat: payment.isRepeat || block.isRepeat || file.isRepeat,
    };
    report(inherited, payment.id ? { reference: file.id, endToEndId: payment.id } : {}, context);
  }
}

function report(verdict: Verdict, subject: Pick<PaymentReport, "reference" | "endToEndId">, context: Context): void {
  const { status } = verdict;
  if (status === undefined || UNDECIDED.has(status)) return;
  const id = subject.endToEndId ?? subject.reference;
  if (ACCEPTED.has(status)) {
    if (id) context.paymentReports.push({ ...subject, status: "accepted", reason: verdict.reasons[0] });
    return;
  }
  const all = withParts(verdict);
  const reason = [...new Set(all.flatMap(({ reasons }) => reasons))].join("; ") || undefined;
  const about = `${id ?? "a payment that it does not name"}${reason ? ` (${reason})` : ""}`;
  if (status !== REJECTED) {
    context.warnings.push(`The bank gives the status ${status} for ${about}. Look it up at the bank.`);
  } else if (all.some(({ isRepeat }) => isRepeat)) {
    context.warnings.push(`The bank refused ${about} as a repeat. The first one may have been paid: do not pay again.`);
  } else if (!id) {
    context.warnings.push(`The bank rejected ${about}. Look it up at the bank.`);
  } else {
    context.paymentReports.push({ ...subject, status: "rejected", reason });
    context.messages.push({ subject: "Payment rejected", text: `The bank rejected ${about}.` });
  }
}

/** False when some part has a status of its own that is no rejection. */
function isRejectedThroughout(verdict: Verdict): boolean {
  return withParts(verdict).every(({ status }) => status === undefined || status === REJECTED);
}

function withParts(verdict: Verdict): Verdict[] {
  return [verdict].concat(verdict.parts.flatMap(withParts));
}
