interface Asked {
  /** What the bank wants, in its own words where it gave any. */
  message: string;
  /** When an answer is of no more use. By default in five minutes. */
  expiresAt?: Date;
}

/** A question from the bank that only a person can answer. */
export type Challenge = Asked &
  (
    | { kind: "text"; secret?: boolean }
    /** The answer is one of the values. */
    | { kind: "choice"; choices: readonly { value: string; label: string }[] }
    /** The answer is what the person's device reads from the image. */
    | { kind: "image"; image: { bytes: Uint8Array; mimeType: string }; secret?: boolean }
    /** The person opens `url`; the answer is the address at which the browser ends. */
    | { kind: "redirect"; url: string }
  );

/** The person has to agree somewhere else, such as in the bank's app. There is nothing to answer. */
export type Approval = Asked;

/** A challenge or an approval, as it reaches the terminal, the web page or a program. */
export type PosedChallenge = (Challenge | (Approval & { kind: "approval" })) & { user: string; expiresAt: Date };

export interface Question {
  message: string;
  /** Hide what is typed. */
  secret?: boolean;
}

/** Asks a person. Absent when nobody is there. */
export interface Prompt {
  ask(question: Question): Promise<string>;
  confirm(message: string): Promise<boolean>;
  /**
   * Shows a challenge and gives the answer; rejecting cancels it. Take it down when `signal` aborts.
   * An approval's answer is ignored. Without this method, all but images go to `ask`.
   */
  challenge?(challenge: PosedChallenge, signal: AbortSignal): Promise<string>;
}

/** What a run is doing. */
export interface ProgressEvent {
  /**
   * - `login`: a login is being checked, or a secret looked for.
   * - `busy`: another worker has the login.
   * - `jobs`: `done` of a login's `total` jobs have an outcome.
   * - `provider`: a step of the provider's own, such as a page or a file.
   * - `approval`: the run waits for a person to agree elsewhere. Show it even when nobody seems to be there.
   */
  type: "login" | "busy" | "jobs" | "provider" | "approval";
  message: string;
  user?: string;
  jobId?: string;
  done?: number;
  total?: number;
}
