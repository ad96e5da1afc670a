import { BankingError, oneLine, type PosedChallenge, type Prompt, type Question } from "@banking-tool/client";
import { askChallenge } from "./challenge-prompt.ts";
import type { Messages } from "./messages.ts";

type Clack = typeof import("@clack/prompts");

export interface Choice<Value> {
  value: Value;
  label: string;
  hint?: string;
}

const STREAMS = { output: process.stderr };

/** Questions on the terminal. Ctrl-C throws an error with the code `interrupted`. */
export class TerminalPrompt implements Prompt {
  readonly #messages: Messages;

  constructor(messages: Messages) {
    this.#messages = messages;
  }

  ask({ message, secret }: Question): Promise<string> {
    return secret
      ? this.answer((clack) => clack.password({ message: oneLine(message), ...STREAMS }))
      : this.text(message);
  }

  async challenge(challenge: PosedChallenge, signal: AbortSignal): Promise<string> {
    // An approval is printed as progress, which also reaches a run without a terminal.
    if (challenge.kind === "approval") return "";
    const say = (line: string): void => void process.stderr.write(`${oneLine(line)}\n`);
    return this.answer((clack) => askChallenge(clack, challenge, signal, say));
  }

  /** `check` returns what is wrong with an answer, and the question is then asked again. */
  async text(message: string, check?: (answer: string) => string | undefined): Promise<string> {
    const validate = (answer: string | undefined): string | undefined => check?.(answer ?? "");
    return (await this.answer((clack) => clack.text({ message: oneLine(message), validate, ...STREAMS }))) ?? "";
  }

  /** Enter alone says no. */
  confirm(message: string): Promise<boolean> {
    return this.answer((clack) => clack.confirm({ message: oneLine(message), initialValue: false, ...STREAMS }));
  }

  select(message: string, choices: Choice<string>[]): Promise<string> {
    const options = choices.map(({ value, label, hint }) => ({
      value,
      label: oneLine(label),
      hint: hint && oneLine(hint),
    }));
    return this.answer((clack) => clack.select({ message: oneLine(message), options, ...STREAMS }));
  }

  /** Any other kind of prompt. Give it `output: process.stderr`. */
  async answer<Answer>(ask: (clack: Clack) => Promise<Answer>): Promise<Exclude<Answer, symbol>> {
    const clack = await import("@clack/prompts");
    this.#messages.endProgress();
    // Some terminals report a size of zero, at which every letter would get a line of its own.
    for (const stream of [process.stdout, process.stderr]) {
      stream.columns ||= 80;
      stream.rows ||= 24;
    }
    const answer = await ask(clack);
    if (clack.isCancel(answer)) throw new BankingError("interrupted", "Interrupted.");
    return answer as Exclude<Answer, symbol>;
  }
}
