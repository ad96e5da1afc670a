import { type Draft, draft } from "@banking-tool/fints-wire";
import { BankingError, type Context, HttpError, type Outcome, type PaymentJob } from "@banking-tool/sdk";
import type { Dialogue } from "../dialogue.ts";
import { type Reply, reading } from "../reply.ts";
import { answerChallenge, tanRequest } from "../tan/answer.ts";
import { type BankChallenge, challengeIn } from "../tan/challenge.ts";
import {
  agreeTo,
  checkRequest,
  describeDeviations,
  isUnfinished,
  type PayeeCheckOffer,
  payeeCheckFor,
  waitAfter,
} from "./payee-check.ts";
import { PayeeReport } from "./payee-report.ts";
import type { PaymentState } from "./state.ts";
import { isCarriedOut, isTaken, judge, subjectOf } from "./verdict.ts";

/** The messages of one payment, from its order to the last reply. */
export class Attempt {
  hasLeft = false;
  /** Whether the bank has paid, or can pay, without another message from here. */
  mayPay = false;
  #challenge: BankChallenge | undefined;
  readonly #subject: string;

  constructor(
    private readonly dialogue: Dialogue,
    private readonly job: PaymentJob,
    private readonly order: Draft,
    readonly state: PaymentState,
    private readonly context: Context,
  ) {
    this.#subject = subjectOf(job);
  }

  get isInApp(): boolean {
    return this.#challenge?.isApproval === true;
  }

  async run(): Promise<Outcome> {
    const check = payeeCheckFor(this.dialogue.login, this.order.type);
    const reply = await this.#sendOrder(check ? [checkRequest(check)] : []);
    return check ? this.#checkPayees(reply, check) : this.#finish(reply);
  }

  /** The bank's codes say how to go on, and the check's result only whether to. */
  async #checkPayees(first: Reply, check: PayeeCheckOffer): Promise<Outcome> {
    const { host, settings } = this.dialogue.login;
    const report = new PayeeReport(this.job.order.payments, check.isStepwise);
    let patience = settings.approvalTimeout * 1000;
    let reply = first;
    for (;;) {
      if (reply.error) return this.#finish(reply);
      if (this.#isDecided(reply)) return this.#finishUnasked(reply, report);
      const isHeld = reply.has("3945") || reply.first("HIVPP") !== undefined || isUnfinished(reply);
      if (!this.#challenge && isHeld) this.mayPay = false;
      await reading(this.#subject, () => report.add(reply));
      if (!isUnfinished(reply)) break;
      patience -= waitAfter(reply);
      if (patience < 0)
        throw new BankingError(
          "payee-check-unfinished",
          `${this.#subject}: the bank did not finish checking the payee.`,
        );
      await host.sleep(waitAfter(reply));
      reply = await this.#send([checkRequest(check, reply)]);
    }
    const deviations = this.#record(report);
    if (deviations) await agreeTo(deviations, this.job, host, this.#subject);
    if (!report.id || !report.needsConfirming) return this.#finish(reply);
    const confirmation = draft("HKVPA", 1, report.id);
    // The order goes out again only while no app can approve its first copy.
    const goesWithTan = this.isInApp || (this.#challenge && !deviations && reply === first);
    return goesWithTan ? this.#finish(reply, confirmation) : this.#finish(await this.#sendOrder([confirmation]));
  }

  /** Some banks pay small sums on the first message, with no TAN and whatever the check found. */
  #isDecided(reply: Reply): boolean {
    if (this.#challenge) return false;
    if (isCarriedOut(reply, this.state)) return true;
    return (
      isTaken(reply, this.state) &&
      !reply.has("3945") &&
      (reply.has("3076") || !(isUnfinished(reply) || reply.has("3090")))
    );
  }

  async #finishUnasked(reply: Reply, report: PayeeReport): Promise<Outcome> {
    const { warnings } = this.dialogue.login;
    await reading(this.#subject, () => report.add(reply)).catch((error: Error) => warnings.add(error.message));
    const deviations = this.#record(report);
    if (deviations) warnings.add(`${this.#subject} was taken without a question. ${deviations.replaceAll("\n", " ")}`);
    return this.#finish(reply);
  }

  /** Puts the findings into the payments' trail, and returns the deviations in words. */
  #record(report: PayeeReport): string | undefined {
    const { reference } = this.job.order;
    for (const { payment, result, detail } of report.findings()) {
      this.context.paymentReports.push({
        reference,
        endToEndId: payment.endToEndId,
        status: "pending",
        payeeCheck: result,
        reason: detail,
      });
    }
    return describeDeviations(report);
  }

  /** Answers the challenge, if there is one. A confirmation goes with the TAN or the first poll. */
  async #finish(reply: Reply, confirmation?: Draft): Promise<Outcome> {
    const challenge = this.#challenge;
    if (!challenge || reply.error) return judge(reply, this.state, this.#subject, this.isInApp);
    const unsent = confirmation ? [confirmation] : [];
    const last = await answerChallenge(this.dialogue, challenge, this.#subject, (segment, tan) => {
      const segments = [...unsent.splice(0), segment];
      return this.#send(segments, segments.length - 1, tan);
    });
    return judge(last, this.state, this.#subject, challenge.isApproval);
  }

  #sendOrder(before: readonly Draft[]): Promise<Reply> {
    this.#challenge = undefined;
    this.state.places = [];
    return this.#send([...before, this.order, ...tanRequest(this.dialogue, this.order.type)], before.length);
  }

  /** `deciding` is the index of the segment whose answer tells the payment's fate. */
  async #send(segments: readonly Draft[], deciding?: number, tan?: string): Promise<Reply> {
    const { dialogue, state, mayPay: couldPay } = this;
    if (deciding !== undefined) state.places.push(dialogue.nextPlace(deciding));
    const beforeSend = async (): Promise<void> => {
      if (!this.hasLeft) await dialogue.login.host.markSending(this.job, state);
      this.hasLeft = true;
      this.mayPay = true;
    };
    const reply = await dialogue.send(segments, { subject: this.#subject, tan, beforeSend }).catch((error: unknown) => {
      if (error instanceof HttpError && !error.sent) this.mayPay = couldPay;
      throw error;
    });
    const challenge = challengeIn(reply, dialogue.credentials?.method);
    if (challenge && !reply.error) this.#challenge ??= challenge;
    // Nothing is paid until the TAN is sent.
    if (!tan && this.#challenge && !this.isInApp && !isCarriedOut(reply, state)) this.mayPay = false;
    return reply;
  }
}
