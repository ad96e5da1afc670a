import { isAheadOfClock } from "../../schedules/schedule.ts";
import { selectSchedules } from "../../store/schedules.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";

const DAY_MS = 86_400_000;

export async function findInSchedules({ env }: FinderInput): Promise<Finding[]> {
  const now = env.now();
  return (await selectSchedules(env.db)).flatMap((stored): Finding | [] => {
    const { name: schedule, lastError, nextDueAt, plannedAt = stored.lastRunAt } = stored;
    if (isAheadOfClock(stored, now)) {
      const message = `The schedule "${schedule}" was last planned at ${plannedAt}, which lies in the future. This machine's clock was wrong then, or is now.`;
      return { code: "clock-wrong", schedule, message, remedy: { action: "check-clock" } };
    }
    if (now.getTime() - Date.parse(nextDueAt) > DAY_MS) {
      const message = `The schedule "${schedule}" has been due since ${nextDueAt}.`;
      return { code: "schedule-overdue", schedule, message, remedy: { action: "start-scheduler" } };
    }
    // The failure of a query is listed with its login, where any run that succeeds ends it.
    if (!lastError || stored.unplanned === false) return [];
    const message = `The last run of the schedule "${schedule}" failed: ${lastError}`;
    return { code: "schedule-failed", schedule, message, remedy: { action: "mend-schedule", schedule } };
  });
}
