import type { Day, NoticeRemedy } from "@banking-tool/sdk";

/** What a person can do. The command line words it as a command, the web page as a button. */
export type Remedy =
  | NoticeRemedy
  /** Give the login a new password, or lift its halt. */
  | { action: "resume-login"; user: string }
  | { action: "start-scheduler" }
  | { action: "check-clock" }
  | { action: "mend-schedule"; schedule: string }
  /** Mend `config.yaml`, or what it names. */
  | { action: "mend-settings" }
  /** Look at the bank, then say whether the payment was sent. */
  | { action: "resolve-payment"; jobId: string }
  | { action: "run-or-cancel-job"; jobId: string }
  | { action: "archive-job"; jobId: string }
  | { action: "review"; accountId: string }
  /** Import what these days lack, or accept them as they are. */
  | { action: "import-or-accept"; accountId: string; from: Day; to: Day }
  | { action: "fetch-statement"; accountId: string; url?: string };

/** An error says what happened; what to do about it travels beside it, for each face to word in its own way. */
export function withRemedy<Failure extends Error>(error: Failure, remedy: Remedy): Failure {
  return Object.assign(error, { remedy });
}

export function remedyOf(error: unknown): Remedy | undefined {
  return (error as { remedy?: Remedy } | undefined)?.remedy;
}
