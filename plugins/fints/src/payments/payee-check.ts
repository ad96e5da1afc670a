import { type Draft, draft, readCount } from "@banking-tool/fints-wire";
import { BankingError, type Host, type PaymentJob } from "@banking-tool/sdk";
import type { Login } from "../login.ts";
import { bestOffer, chooseFormat } from "../parameters/bank.ts";
import type { Reply } from "../reply.ts";
import { describeFinding, type PayeeReport } from "./payee-report.ts";

/** The bank's verification of payees (VoP), where it applies to an order. */
export interface PayeeCheckOffer {
  descriptor: string;
  /** The report comes in parts that add up. */
  isStepwise: boolean;
}

const USUAL_WAIT = 2;
const SHORTEST_WAIT_MS = 100;
const MOST_NAMES_SHOWN = 20;

export function payeeCheckFor({ known }: Login, order: string): PayeeCheckOffer | undefined {
  const parameters = bestOffer(known.bank, "HKVPP", [1])?.parameters ?? [];
  if (!parameters.includes(order)) return undefined;
  const descriptors = parameters[5]?.split(";") ?? [];
  const descriptor = chooseFormat(descriptors, ["pain.002.001.10"])?.descriptor ?? descriptors[0] ?? "";
  return { descriptor, isStepwise: parameters[2] === "S" };
}

/** With a reply, it asks for the rest of that reply's report. */
export function checkRequest({ descriptor }: PayeeCheckOffer, after?: Reply): Draft {
  return draft("HKVPP", 1, descriptor, after?.first("HIVPP")?.bytes(3), "", after?.code("3040")?.parameters[0]);
}

export function isUnfinished(reply: Reply): boolean {
  const report = reply.first("HIVPP");
  return !report?.bytes(1) && (reply.has("3040", "3093") || report?.bytes(3) !== undefined);
}

/** Milliseconds until the bank may be asked again. */
export function waitAfter(reply: Reply): number {
  return Math.max((readCount(reply.first("HIVPP")?.text(8)) ?? USUAL_WAIT) * 1000, SHORTEST_WAIT_MS);
}

/** What does not match, with the bank's explanation. Undefined when all does. */
export function describeDeviations(report: PayeeReport): string | undefined {
  const deviations = report.findings().filter(({ result }) => result !== "match");
  if (deviations.length === 0) return undefined;
  const more =
    deviations.length > MOST_NAMES_SHOWN ? `So it is with ${deviations.length - MOST_NAMES_SHOWN} more names.` : "";
  const explanation = report.explanation && `The bank says: ${report.explanation}`;
  return [...deviations.slice(0, MOST_NAMES_SHOWN).map(describeFinding), more, explanation].filter(Boolean).join("\n");
}

/** Throws unless the user wants to pay in spite of the deviations. */
export async function agreeTo(deviations: string, job: PaymentJob, host: Host, subject: string): Promise<void> {
  if (job.order.acceptPayeeMismatch) return;
  const choices = [
    { value: "no", label: "No, do not pay" },
    { value: "yes", label: "Yes, pay at my own risk" },
  ];
  const question = { kind: "choice" as const, message: `${subject}:\n${deviations}\nPay all the same?`, choices };
  if (host.canAsk("choice") && (await host.challenge(question)) === "yes") return;
  const advice = "Give the order anew, under a new key: with the right name, or with --accept-payee-mismatch.";
  throw new BankingError("payee-mismatch", `${subject} was declined. ${deviations.replaceAll("\n", " ")} ${advice}`);
}
