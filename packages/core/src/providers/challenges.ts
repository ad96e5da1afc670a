import { type Approval, type Challenge, NeedsPersonError, type PosedChallenge, type Prompt } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { unlessAborted } from "./unless-aborted.ts";

const DEFAULT_LIFE_MS = 5 * 60_000;
// A timer fires at once when it is set for more than 24 days.
const LONGEST_LIFE_MS = 24 * 60 * 60_000;

export const CHALLENGE_CANCELLED = "challenge-cancelled";

/** Puts one login's challenges to whoever is there. */
export class Challenges {
  readonly #env: Environment;
  readonly #user: string;
  readonly #interrupt: AbortSignal | undefined;

  constructor(env: Environment, user: string, interrupt?: AbortSignal) {
    this.#env = env;
    this.#user = user;
    this.#interrupt = interrupt;
  }

  canAsk(kind: Challenge["kind"]): boolean {
    const { prompt } = this.#env;
    return prompt !== undefined && (prompt.challenge !== undefined || kind !== "image");
  }

  async ask(challenge: Challenge): Promise<string> {
    const { prompt, concealer } = this.#env;
    if (!prompt || !this.canAsk(challenge.kind)) {
      throw new NeedsPersonError("nobody-there", `The bank asks, and nobody is there to answer: ${challenge.message}`);
    }
    const answer = await this.#whileValid(challenge, (posed, signal) =>
      (prompt.challenge?.(posed, signal) ?? askInWords(prompt, challenge)).catch(() => Promise.reject(cancelled())),
    );
    if ("secret" in challenge && challenge.secret) concealer.add(answer);
    if (challenge.kind === "choice" && !challenge.choices.some(({ value }) => value === answer)) {
      throw new NeedsPersonError(CHALLENGE_CANCELLED, "The answer is none of the choices.");
    }
    return answer;
  }

  /** `poll` asks the bank until the person has agreed. It needs nobody at the terminal. */
  awaitApproval<Result>(approval: Approval, poll: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const { prompt, progress } = this.#env;
    progress({ type: "approval", user: this.#user, message: `${this.#user}: ${approval.message}` });
    return this.#whileValid({ ...approval, kind: "approval" }, (posed, signal, cancel) => {
      prompt?.challenge?.(posed, signal).catch(cancel);
      return poll(signal);
    });
  }

  async #whileValid<Result>(
    challenge: Challenge | (Approval & { kind: "approval" }),
    work: (posed: PosedChallenge, signal: AbortSignal, cancel: () => void) => Promise<Result>,
  ): Promise<Result> {
    const now = this.#env.now().getTime();
    const life = Math.min(challenge.expiresAt ? challenge.expiresAt.getTime() - now : DEFAULT_LIFE_MS, LONGEST_LIFE_MS);
    const ended = new AbortController();
    const expired = new NeedsPersonError("challenge-expired", `No answer came in time: ${challenge.message}`);
    const timer = setTimeout(() => ended.abort(expired), Math.max(life, 0));
    const signal = AbortSignal.any([ended.signal, ...(this.#interrupt ? [this.#interrupt] : [])]);
    const message = this.#env.concealer.clean(challenge.message);
    try {
      signal.throwIfAborted();
      const posed = { ...challenge, message, user: this.#user, expiresAt: new Date(now + life) };
      const answer = work(posed, signal, () => ended.abort(cancelled()));
      // A poll that is under way may bring the bank's verdict on a payment, so it is heard out.
      return await (challenge.kind === "approval" ? answer : unlessAborted(signal, answer));
    } catch (error) {
      throw signal.aborted ? signal.reason : error;
    } finally {
      clearTimeout(timer);
      ended.abort();
    }
  }
}

function cancelled(): NeedsPersonError {
  return new NeedsPersonError(CHALLENGE_CANCELLED, "The bank's question was cancelled.");
}

/** For a prompt that knows only `ask`. */
async function askInWords(prompt: Prompt, challenge: Challenge): Promise<string> {
  const { message } = challenge;
  if (challenge.kind === "redirect") {
    return prompt.ask({ message: `${message} Open ${challenge.url} and give the address at which you end.` });
  }
  if (challenge.kind !== "choice") return prompt.ask({ message, secret: challenge.secret });
  const listed = challenge.choices.map(({ value, label }) => `${value}: ${label}`).join(", ");
  return (await prompt.ask({ message: `${message} (${listed})` })).trim();
}
