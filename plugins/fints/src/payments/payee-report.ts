import type { Segment } from "@banking-tool/fints-wire";
import { oneLine, type PayeeCheck, type Payment } from "@banking-tool/sdk";
import { transliterate } from "@banking-tool/sepa";
import { bankText, formattedText } from "../bank-text.ts";
import type { Reply } from "../reply.ts";
import { XmlElement } from "../xml.ts";

export interface Finding {
  payment: Payment;
  result: PayeeCheck;
  /** The name that the account has, or why it could not be checked. */
  detail?: string;
}

const RESULTS = new Map<string | undefined, PayeeCheck>([
  ["RCVC", "match"],
  ["RVMC", "close-match"],
  ["RVNM", "no-match"],
  ["RVNA", "impossible"],
  ["PDNG", "unfinished"],
]);

const WORDS: Record<PayeeCheck, string> = {
  match: "matches",
  "close-match": "nearly matches",
  "no-match": "does not match",
  impossible: "could not be checked against",
  unfinished: "has no result for",
};

/** What the bank has said so far about an order's payees. A payee counts as matching only where it says so. */
export class PayeeReport {
  explanation = "";
  /** What confirms the check. The bank gives it with the last part of its report. */
  id: Uint8Array | undefined;
  readonly #codes = new Set<string>();
  readonly #payments: readonly Payment[];
  readonly #byId: Map<string, Payment>;
  readonly #listed = new Map<Payment, Finding>();
  /** What holds for the payments that are not listed. */
  #rest: PayeeCheck = "unfinished";
  #countedMatches = 0;
  /** A deviation that cannot be put to any payment. */
  #hasStrayDeviation = false;

  constructor(
    payments: readonly Payment[],
    private readonly isStepwise: boolean,
  ) {
    this.#payments = payments;
    this.#byId = new Map(payments.map((payment) => [payment.endToEndId, payment]));
  }

  add(reply: Reply): void {
    const segment = reply.first("HIVPP");
    for (const { code } of reply.codes) this.#codes.add(code);
    if (segment) this.#addSegment(segment);
    if (reply.has("0025") && this.#rest === "unfinished") this.#rest = "match";
  }

  get needsConfirming(): boolean {
    return !this.#codes.has("3091");
  }

  /** None when the bank made no check, as it may between a customer's own accounts. */
  findings(): Finding[] {
    const saysNothing =
      this.#listed.size + this.#countedMatches === 0 && this.#rest === "unfinished" && !this.#hasStrayDeviation;
    if (saysNothing && !this.#codes.has("3090") && !(this.id && this.needsConfirming)) return [];
    const listedMatches = [...this.#listed.values()].filter(({ result }) => result === "match").length;
    const restIsCounted = this.#countedMatches - listedMatches >= this.#payments.length - this.#listed.size;
    const rest = this.#hasStrayDeviation ? "unfinished" : restIsCounted ? "match" : this.#rest;
    return this.#payments.map((payment) => this.#listed.get(payment) ?? { payment, result: rest });
  }

  #addSegment(segment: Segment): void {
    this.id = segment.bytes(1) ?? this.id;
    this.explanation = formattedText(segment.text(7)) || this.explanation;
    const [, , name, , status, reason] = segment.group(6);
    const [only, another] = this.#payments;
    if (status && only && !another) this.#list(only, status, bankText(name || reason));
    const document = segment.bytes(5);
    if (document) this.#addDocument(XmlElement.parse(document));
  }

  #addDocument(document: XmlElement): void {
    const [group] = document.all("CstmrPmtStsRpt/OrgnlGrpInfAndSts");
    const blocks = document.all("CstmrPmtStsRpt/OrgnlPmtInfAndSts");
    const [only, another] = this.#payments;
    for (const entry of blocks.flatMap((block) => block.all("TxInfAndSts"))) {
      const payment = another ? this.#byId.get(entry.text("OrgnlEndToEndId") ?? "") : only;
      const status = entry.text("TxSts");
      if (payment) this.#list(payment, status, oneLine(entry.texts("StsRsnInf/AddtlInf").join("")));
      else this.#hasStrayDeviation ||= status !== "RCVC";
    }
    const inGroup = group?.all("NbOfTxsPerSts") ?? [];
    const counts = inGroup.length > 0 ? inGroup : blocks.flatMap((block) => block.all("NbOfTxsPerSts"));
    const matches = counts
      .filter((count) => count.text("DtldSts") === "RCVC")
      .map((count) => Number(count.text("DtldNbOfTxs")) || 0);
    this.#countedMatches = matches.reduce((sum, count) => sum + count, this.isStepwise ? this.#countedMatches : 0);
    const status = group?.text("GrpSts") ?? (blocks.length === 1 ? blocks[0]?.text("PmtInfSts") : undefined);
    this.#rest = status === "RVCM" ? "no-match" : (RESULTS.get(status) ?? "unfinished");
  }

  #list(payment: Payment, status: string | undefined, detail: string): void {
    const result = RESULTS.get(status) ?? "impossible";
    if (result === "unfinished") this.#listed.delete(payment);
    else this.#listed.set(payment, { payment, result, detail: detail || undefined });
  }
}

export function describeFinding({ payment: { party }, result, detail }: Finding): string {
  const said = detail && (result === "close-match" ? `, which belongs to "${detail}"` : ` (${detail})`);
  // No correction of the name would help then.
  const isRespelled =
    result === "close-match" && detail && detail !== party.name && transliterate(detail) === party.name;
  const respelled = isRespelled ? " That is the same name, in letters that SEPA lacks." : "";
  return `The name "${party.name}" ${WORDS[result]} the account ${party.iban}${said ?? ""}.${respelled}`;
}
