import { Buffer } from "node:buffer";
import { draft, writeDay } from "@banking-tool/fints-wire";
import {
  addDays,
  type Day,
  dayAt,
  isBankingError,
  type Outcome,
  type PaymentJob,
  type Results,
} from "@banking-tool/sdk";
import { DEBIT_FORMATS, GERMAN_FORMATS, TRANSFER_FORMATS } from "@banking-tool/sepa";
import { BankAccount } from "../accounts.ts";
import { bestOffer, chooseFormat, type Offer, painDescriptors } from "../parameters/bank.ts";
import type { Queries } from "../queries/queries.ts";
import { type Place, readCodes, reading } from "../reply.ts";
import { errorFor, mainError, type ReturnCode } from "../return-codes.ts";
import { replyType, type Session } from "../session.ts";
import { listOrderOf } from "./kinds.ts";
import type { PaymentState } from "./state.ts";
import { isPaid, judgeInstant, provesRefusal, subjectOf, unknown } from "./verdict.ts";

/** How far back to look for a payment whose day of sending was lost with a restored backup. */
const LOOK_BACK_DAYS = 89;
const WAITING = ["0030", "3945", "3955", "3956"];

/**
 * Asks after payments that are pending or unknown. The bank's lists can settle one here. Its statement is
 * only fetched: the core finishes the payments whose ids it shows. That none shows one proves nothing.
 */
export async function followPayments(
  session: Session,
  queries: Queries,
  jobs: readonly PaymentJob[],
  results: Results,
): Promise<void> {
  const today = session.login.host.today();
  const firstDay = ({ sentAt }: PaymentJob): Day =>
    sentAt ? addDays(dayAt(new Date(sentAt)), -1) : addDays(today, -LOOK_BACK_DAYS);
  const lists = new Lists(session);
  // The oldest first, so that one statement serves all of an account's payments.
  for (const job of jobs.toSorted((a, b) => firstDay(a).localeCompare(firstDay(b)))) {
    const state = job.state as PaymentState | undefined;
    const isDue = (state?.day ?? job.order.date ?? today) <= today;
    const unchanged: Outcome =
      job.status === "pending"
        ? { status: "pending", state }
        : unknown(`${subjectOf(job)}: the bank shows no sign of it yet.`, state);
    try {
      const found = isDue || job.status === "unknown" ? await lists.find(job, state, firstDay(job)) : undefined;
      // A dated order is not booked before its day, and a shorter statement is less likely to need a TAN.
      const from = state && state.day > firstDay(job) ? addDays(state.day, -1) : firstDay(job);
      if (isDue && (!found || found.status === "pending")) await queries.fetchSince(job.account, from);
      results.settle(job, found ?? unchanged);
    } catch (error) {
      if (!isBankingError(error)) throw error;
      // Here `not-sent` is about the question, and leaves the payment as it stands.
      results.settle(job, { status: "not-sent", error });
    }
  }
}

/** What the bank lists beside its statements. */
class Lists {
  readonly #session: Session;
  #answers: Promise<(Place & ReturnCode)[]> | undefined;

  constructor(session: Session) {
    this.#session = session;
  }

  /** A list that the bank refuses only leaves the statement to tell. */
  async find(job: PaymentJob, state: PaymentState | undefined, from: Day): Promise<Outcome | undefined> {
    const { login } = this.#session;
    await this.#session.open();
    const account = new BankAccount(login, job.account);
    const subject = subjectOf(job);
    const searches: (() => Promise<Outcome | undefined>)[] = [];
    if (state?.orderId && state.order === "HKIPZ") searches.push(() => this.#instantStatus(account, state, subject));
    if (job.status === "unknown" && state) searches.push(() => this.#recordedAnswer(state, from, subject));
    if (job.status === "unknown") searches.push(() => this.#waitingOrder(account, job, state));
    for (const search of searches) {
      try {
        const outcome = await reading(subject, search);
        if (outcome) return outcome;
      } catch (error) {
        if (!isBankingError(error) || error.kind !== "failure") throw error;
        login.warnings.add(error.message);
      }
    }
    return undefined;
  }

  async #instantStatus(account: BankAccount, state: PaymentState, subject: string): Promise<Outcome | undefined> {
    const offer = account.offer("HKIPS", [1]);
    if (!offer) return undefined;
    const order = draft("HKIPS", 1, account.international(), this.#descriptor(offer, TRANSFER_FORMATS), state.orderId);
    const status = (await this.#session.ask(order, `The status of the instant transfer ${state.orderId}`))
      .first("HIIPS")
      ?.text(6);
    return status ? judgeInstant(status, state, subject) : undefined;
  }

  /** HKPRO: the bank's record of what it answered, by dialogue, message and segment. */
  async #recordedAnswer(state: PaymentState, from: Day, subject: string): Promise<Outcome | undefined> {
    const [start] = state.places;
    this.#answers ??= this.#fetchAnswers(from);
    const later = (await this.#answers).filter(
      ({ dialogueId, message }) => dialogueId === start?.dialogueId && message >= start.message,
    );
    const byPlace = state.places.map((place) => {
      return later.filter(({ message, segment }) => place.message === message && place.segment === segment);
    });
    const has = (said: readonly ReturnCode[], codes: readonly string[]): boolean =>
      said.some(({ code }) => codes.includes(code));
    const ours = byPlace.flat();
    const error = mainError(ours);
    // A success beside a request for a TAN says only that the order arrived.
    const success = byPlace.find((said) => has(said, ["0020"]) && !has(said, WAITING));
    if (success && !error) return { status: isPaid(success, state) ? "done" : "pending", state };
    // After a crash there may have been later messages, of which only the bank knows.
    const others = later.filter((said) => !ours.includes(said));
    const isFinal = !has(ours, ["0020"]) && !has(others, ["0010", "0020", ...WAITING]);
    return error && isFinal && provesRefusal(error, true)
      ? { status: "rejected", error: errorFor(error, subject), state }
      : undefined;
  }

  async #fetchAnswers(from: Day): Promise<(Place & ReturnCode)[]> {
    const { login } = this.#session;
    const offer = bestOffer(login.known.bank, "HKPRO", [3, 4]);
    if (!offer) return [];
    const subject = `The bank's record of the orders of ${login.label}`;
    const pages = await this.#session.pages(
      (mark) => draft("HKPRO", offer.version, writeDay(from), "", "", mark),
      subject,
    );
    return pages
      .flatMap((page) => page.all("HIPRO"))
      .flatMap((entry) => {
        const place = {
          dialogueId: entry.text(1, 1) ?? "",
          message: Number(entry.text(1, 2)),
          segment: Number(entry.text(2)),
        };
        return readCodes([entry.group(5)]).map((code) => ({ ...place, ...code }));
      });
  }

  /** HKCSB and HKDBS: dated orders that wait for their day. */
  async #waitingOrder(
    account: BankAccount,
    job: PaymentJob,
    state: PaymentState | undefined,
  ): Promise<Outcome | undefined> {
    const order = listOrderOf(state?.order ?? (job.type === "debitnote" ? "HKDSE" : job.order.date && "HKCSE"));
    const offer = order && account.offer(order, [1, 2]);
    if (!offer) return undefined;
    const formats = [...(job.type === "transfer" ? TRANSFER_FORMATS : DEBIT_FORMATS), GERMAN_FORMATS[job.type]];
    const descriptor = this.#descriptor(offer, formats);
    const request = (mark: string | undefined) =>
      draft(order, offer.version, account.international(), descriptor, "", "", "", mark);
    const pages = await this.#session.pages(request, `The dated orders of account ${account.id.number}`);
    // The reference is 32 characters of our own making, and a payment's default id shares its first 28.
    const mark = job.order.reference.slice(0, 28);
    const listed = pages
      .flatMap((page) => page.all(replyType(order)))
      .find((entry) => Buffer.from(entry.bytes(3) ?? []).includes(mark));
    return listed && { status: "pending", state: state && { ...state, orderId: listed.text(4) } };
  }

  #descriptor(offer: Offer, formats: readonly string[]): string | undefined {
    return chooseFormat(painDescriptors(this.#session.login.known.bank, offer), formats)?.descriptor;
  }
}
