import type { Draft } from "@banking-tool/fints-wire";
import { BankingError, isBankingError, LIMITS, NeedsPersonError, PassingError } from "@banking-tool/sdk";
import type { Dialogue } from "./dialogue.ts";
import type { Login } from "./login.ts";
import { announcesTan } from "./parameters/bank.ts";
import { badReply, type Reply } from "./reply.ts";
import { errorFor } from "./return-codes.ts";
import { signOn } from "./sign-on.ts";
import { answerChallenge, tanRequest } from "./tan/answer.ts";
import { challengeIn } from "./tan/challenge.ts";
import { sparingTans } from "./tan/unanswered.ts";

/** Each login may ask for an approval, so a run whose dialogues keep breaking gives up. */
const MOST_BREAKS = 3;
const MOST_PAGES = 5000;
const MOST_EMPTY_PAGES = 100;

/** The one dialogue of a run. It is opened when first needed, and again only if it broke off. */
export class Session {
  readonly login: Login;
  #dialogue: Dialogue | undefined;
  #breaks = 0;
  #failure: unknown;
  /** Banks lock a login that leaves many challenges open. */
  readonly #unanswered = new Set<string>();

  constructor(login: Login) {
    this.login = login;
  }

  /** A login that failed is not tried again in the run. */
  async open(): Promise<Dialogue> {
    const failure = this.login.halt ?? this.#failure;
    if (failure) throw failure;
    if (this.#dialogue && !this.#dialogue.isOver) return this.#dialogue;
    await this.close();
    if (this.#breaks >= MOST_BREAKS) {
      throw new PassingError("dialogue-ended", `The dialogue for ${this.login.label} broke off ${MOST_BREAKS} times.`);
    }
    try {
      this.#dialogue = await sparingTans(this.login, `The login of ${this.login.label}`, () => signOn(this.login));
      return this.#dialogue;
    } catch (error) {
      this.#failure = error;
      throw error;
    }
  }

  async close(): Promise<void> {
    const dialogue = this.#dialogue;
    this.#dialogue = undefined;
    if (dialogue?.isOver) this.#breaks++;
    await dialogue?.end();
  }

  /** Does the work, unless a challenge for the same kind of order has gone unanswered in this run. */
  async unlessUnanswered<Result>(kind: string, subject: string, work: () => Promise<Result>): Promise<Result> {
    if (this.#unanswered.has(kind)) {
      throw new NeedsPersonError(
        "tan-needed",
        `${subject}: not sent, since nobody answered the bank for an order like it.`,
      );
    }
    return work().catch((error: unknown) => {
      const isUnanswered = isBankingError(error) && error.kind === "person" && error.code !== "challenge-cancelled";
      if (isUnanswered && error !== this.#failure) this.#unanswered.add(kind);
      throw error;
    });
  }

  /** Sends an order that pays nothing, sees to its TAN, and throws the bank's error. */
  async ask(order: Draft, subject: string, variant?: string): Promise<Reply> {
    const reply = await this.unlessUnanswered(order.type, subject, async () => {
      // First, so that a TAN for the login is not put down to this order.
      await this.open();
      return sparingTans(this.login, subject, () => this.#exchange(order, subject), variant);
    });
    if (reply.error) throw errorFor(reply.error, subject);
    return reply;
  }

  async #exchange(order: Draft, subject: string, isRepeat = false): Promise<Reply> {
    const dialogue = await this.open();
    const { bank, tanOrders = [] } = this.login.known;
    const wantsTan = announcesTan(bank, order.type) || tanOrders.includes(order.type);
    const reply = await dialogue.send([order, ...(wantsTan ? tanRequest(dialogue, order.type) : [])], { subject });
    const method = dialogue.credentials?.method;
    if (reply.error?.code === "9075" && !wantsTan && method) {
      await this.login.learn({ tanOrders: [...tanOrders, order.type] });
      return this.#exchange(order, subject);
    }
    if (reply.error) return reply;
    const challenge = challengeIn(reply, method);
    if (!challenge && reply.has("0030", "3955")) throw badReply(subject, "it asks for a TAN and holds no challenge");
    if (!challenge) return reply;
    const last = await answerChallenge(dialogue, challenge, subject);
    // Some banks only confirm the TAN, and give the data when they are asked again.
    const lacksData =
      order.type !== "HKPAE" && !last.error && !last.has("3010", "3040") && !last.first(replyType(order.type));
    if (lacksData && isRepeat) throw badReply(subject, "it confirms the TAN and holds no data");
    return lacksData ? this.#exchange(order, subject, true) : last;
  }

  /** Every page of a list. `order` is given the mark at which a later page begins. */
  async pages(order: (mark: string | undefined) => Draft, subject: string, variant?: string): Promise<Reply[]> {
    const pages: Reply[] = [];
    const marks = new Set<string>();
    let [bytes, emptyPages] = [0, 0];
    let mark: string | undefined;
    do {
      const request = order(mark);
      const page = await this.ask(request, subject, variant);
      pages.push(page);
      const more = page.code("3040");
      mark = more?.parameters[0];
      if (more && (!mark || marks.has(mark)))
        throw badReply(subject, mark ? "it names the same page again" : "it does not name the next page");
      if (mark) marks.add(mark);
      bytes += page.size;
      if (!page.first(replyType(request.type))) emptyPages++;
      if (pages.length > MOST_PAGES || emptyPages > MOST_EMPTY_PAGES || bytes > LIMITS.fileBytes) {
        throw new BankingError("limit-exceeded", `${subject}: the bank's pages do not end. Ask for a shorter period.`);
      }
      if (mark) this.login.host.progress(`${subject}: page ${pages.length + 1}`, { done: pages.length });
    } while (mark);
    return pages;
  }
}

/** HKSAL is answered by HISAL. */
export function replyType(order: string): string {
  return `${order[0]}I${order.slice(2)}`;
}
