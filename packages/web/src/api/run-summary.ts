import type { RunFailure, RunResult } from "@banking-tool/client";

/** A run without the rows that it fetched. */
export interface RunSummary {
  added: number;
  review: number;
  failures: RunFailure[];
  notes: string[];
}

export function summarize({ deliveries, failures, notices, context }: RunResult): RunSummary {
  return {
    added: deliveries.reduce((sum, { added }) => sum + added, 0),
    review: deliveries.reduce((sum, { review }) => sum + review, 0),
    failures,
    notes: [...new Set([...notices, ...context.warnings, ...deliveries.flatMap(({ warnings }) => warnings)])],
  };
}
