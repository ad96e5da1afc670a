import { AsyncLocalStorage } from "node:async_hooks";
import { randomUUID } from "node:crypto";
import { BankingError, type PosedChallenge, type ProgressEvent, type Prompt } from "@banking-tool/client";

/** Something that the library or a bank asks of the person at the page. */
export interface Asked {
  id: string;
  kind: PosedChallenge["kind"] | "confirm";
  message: string;
  user?: string;
  secret?: boolean;
  /** In ISO 8601. */
  expiresAt?: string;
  choices?: readonly { value: string; label: string }[];
  image?: { base64: string; mimeType: string };
  url?: string;
}

export interface ActivityState {
  /** The titles of the tasks under way. */
  tasks: string[];
  progress?: ProgressEvent;
  questions: Asked[];
}

/** By the question's text. */
export type Confirmations = Record<string, boolean>;

// One for all, since on Node 20 each storage that was ever used slows every promise.
const confirmations = new AsyncLocalStorage<Confirmations>();

/** What is under way and what it asks. It is kept here, so that a reload loses neither. */
export class Activity {
  readonly #tasks = new Set<{ title: string }>();
  readonly #open = new Map<string, { asked: Asked; settle(answer: string | undefined): void }>();
  readonly #stopped = new AbortController();
  #progress: ProgressEvent | undefined;

  readonly prompt: Prompt = {
    ask: ({ message, secret }) => this.#ask({ kind: "text", message, secret }),
    challenge: (challenge, signal) => this.#ask(describe(challenge), signal),
    confirm: async (message) => {
      const known = confirmations.getStore() ?? {};
      known[message] ??= (await this.#ask({ kind: "confirm", message })) === "yes";
      return known[message];
    },
  };

  get state(): ActivityState {
    return {
      tasks: [...this.#tasks].map(({ title }) => title),
      progress: this.#progress,
      questions: [...this.#open.values()].map(({ asked }) => asked),
    };
  }

  report(event: ProgressEvent): void {
    this.#progress = event;
  }

  /** Runs work that may take long or ask something. It goes on if the page is closed. */
  async run<Result>(title: string, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    const task = { title };
    this.#tasks.add(task);
    try {
      return await work(this.#stopped.signal);
    } finally {
      this.#tasks.delete(task);
      this.#progress = undefined;
    }
  }

  /** Within `work`, a yes or no is taken from `known` or added to it. So an import does what its dry run showed. */
  remembering<Result>(known: Confirmations, work: () => Promise<Result>): Promise<Result> {
    return confirmations.run(known, work);
  }

  /** Without an answer, it cancels the question. */
  answer(id: string, answer: string | undefined): void {
    const question = this.#open.get(id);
    if (!question) throw new BankingError("no-such-question", "That question is no longer open.");
    question.settle(answer);
  }

  stop(): void {
    this.#stopped.abort();
    for (const { settle } of this.#open.values()) settle(undefined);
  }

  #ask(question: Omit<Asked, "id">, signal: AbortSignal = this.#stopped.signal): Promise<string> {
    return new Promise((resolve, reject) => {
      const id = randomUUID();
      const cancel = (): void => settle(undefined);
      const settle = (answer: string | undefined): void => {
        this.#open.delete(id);
        signal.removeEventListener("abort", cancel);
        if (answer === undefined) reject(new BankingError("cancelled", "The question was not answered."));
        else resolve(answer);
      };
      this.#open.set(id, { asked: { id, ...question }, settle });
      if (signal.aborted) cancel();
      else signal.addEventListener("abort", cancel);
    });
  }
}

function describe(challenge: PosedChallenge): Omit<Asked, "id"> {
  const expiresAt = challenge.expiresAt.toISOString();
  if (challenge.kind !== "image") return { ...challenge, expiresAt };
  const { bytes, mimeType } = challenge.image;
  return { ...challenge, expiresAt, image: { base64: Buffer.from(bytes).toString("base64"), mimeType } };
}
