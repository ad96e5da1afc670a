import { setTimeout as sleep } from "node:timers/promises";
import type { Banking } from "@banking-tool/client";
import type { Command } from "commander";
import { defineCommand } from "../command.ts";
import { reportRun } from "../run-report.ts";
import type { Session } from "../session.ts";
import { count, instant } from "../wording.ts";

// Also the longest that it takes to notice a new schedule.
const LONGEST_NAP_MS = 1000;
const PAUSE_AFTER_FAILURE_MS = 10_000;
const RUNS_AT_ONCE = 4;

export function daemonCommand(): Command {
  return defineCommand({
    usage: "daemon",
    summary: "Run the schedules in the foreground until SIGTERM",
    details: "It never asks and never sends a payment. Failures are logged, and `status` shows them.",
    examples: ["daemon --logfile banking.log"],
    async run(session) {
      session.prompt = undefined;
      const signal = session.signal();
      const banking = await session.banking();
      session.messages.info(`Running ${count((await banking.schedules.list()).length, "schedule")}.`);
      // Runs overlap, so that one slow bank does not hold up the other schedules.
      const runs = new Set<Promise<void>>();
      while (!signal.aborted) {
        if (runs.size < RUNS_AT_ONCE) {
          const run = runOnce(session, banking, signal).finally(() => runs.delete(run));
          runs.add(run);
        }
        await nap(LONGEST_NAP_MS, signal);
      }
      await Promise.all(runs);
      session.forgive();
    },
  });
}

async function runOnce(session: Session, banking: Banking, signal: AbortSignal): Promise<void> {
  try {
    const result = await banking.schedules.run({ signal });
    reportRun(session, result);
    if (result.jobs.length === 0) return;
    const added = result.deliveries.reduce((sum, delivery) => sum + delivery.added, 0);
    const done = result.jobs.filter((job) => job.status === "done").length;
    session.messages.info(
      `${instant(new Date().toISOString())} ${count(done, "job")} done, ${count(added, "new transaction")}.`,
    );
  } catch (error) {
    session.fail(error);
    await nap(PAUSE_AFTER_FAILURE_MS, signal);
  }
}

function nap(milliseconds: number, signal: AbortSignal): Promise<void> {
  return sleep(milliseconds, undefined, { signal }).catch(() => {});
}
