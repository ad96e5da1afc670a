import { selectSchedules } from "../../store/schedules.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";

const DAY_MS = 86_400_000;

export async function findInSchedules({ env }: FinderInput): Promise<Finding[]> {
  return (await selectSchedules(env.db)).flatMap(({ name: schedule, lastError, nextDueAt }): Finding | [] => {
    if (env.now().getTime() - Date.parse(nextDueAt) > DAY_MS) {
      const message = `The schedule "${schedule}" has been due since ${nextDueAt}.`;
      return { code: "schedule-overdue", schedule, message, remedy: { action: "start-scheduler" } };
    }
    if (!lastError) return [];
    const message = `The last run of the schedule "${schedule}" failed: ${lastError}`;
    return { code: "schedule-failed", schedule, message, remedy: { action: "sync" } };
  });
}
