import type { Day, NoticeRemedy } from "@banking-tool/sdk";

/** What a person can do. The command line words it as a command, the web page as a button. */
export type Remedy =
  | NoticeRemedy
  /** Give the login a new password, or lift its halt. */
  | { action: "resume-login"; user: string }
  | { action: "store-secret"; user: string }
  /** Nothing: the bank has asked to be left alone until this instant. */
  | { action: "wait"; user: string; until: string }
  /** Add a user or an account to fetch from. */
  | { action: "add-source" }
  | { action: "assign-user"; accountId: string }
  | { action: "start-scheduler" }
  | { action: "check-clock" }
  | { action: "mend-schedule"; schedule: string }
  /** Mend `config.yaml`, or what it names. */
  | { action: "mend-settings" }
  /** Look at the bank, then say whether the payment was sent. */
  | { action: "resolve-payment"; jobId: string }
  | { action: "run-or-cancel-job"; jobId: string }
  /** Name the payments of a batch that the bank has not paid. */
  | { action: "resolve-batch"; jobId: string }
  /** Order the job's failed payments anew, if they are still wanted. */
  | { action: "order-again"; jobId: string }
  /** Check the payee, then release or withdraw the order at the bank. */
  | { action: "check-payee"; jobId: string }
  /** Take the order back by hand, then say that it was not sent. */
  | { action: "withdraw-order"; jobId: string }
  /** End the earlier job first, or pay twice on purpose in the way that `override` names. */
  | { action: "replace-order"; jobId: string; status: string; override: "allow-repeat" | "key" | "force" }
  /** Look at the bank for payments since the backup, then dismiss this item. */
  | { action: "confirm-restore"; itemId: string }
  | { action: "review"; accountId: string }
  | { action: "merge-accounts"; fromAccountId: string; intoAccountId: string }
  /** Import that delivery's file again, so that it is read anew, or undo it. */
  | { action: "reread-import"; importId: string }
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
