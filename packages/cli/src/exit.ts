import { isBankingError } from "@banking-tool/client";

export const EXIT = {
  done: 0,
  usage: 1,
  setup: 2,
  failed: 3,
  /** Done, but rows were held for review or left out, or a batch is paid only in part. */
  review: 4,
  shutdown: 5,
  /** A payment was handed over and is pending or unknown. */
  undecided: 99,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

const BY_WEIGHT: readonly ExitCode[] = [
  EXIT.done,
  EXIT.review,
  EXIT.shutdown,
  EXIT.undecided,
  EXIT.failed,
  EXIT.setup,
  EXIT.usage,
];

export function weightier(left: ExitCode, right: ExitCode): ExitCode {
  return BY_WEIGHT.indexOf(left) >= BY_WEIGHT.indexOf(right) ? left : right;
}

export function exitCodeOf(error: unknown): ExitCode {
  if (!isBankingError(error)) return EXIT.failed;
  if (error.kind === "usage") return EXIT.usage;
  // A secret that cannot be had fails the work in hand; the tool itself has started.
  return error.kind === "setup" && !error.code.startsWith("secret-") ? EXIT.setup : EXIT.failed;
}
