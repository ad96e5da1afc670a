import { accountLabel, utcTime } from "@banking-tool/sdk";
import { HOOK_FAILED } from "../../queue/after-sync.ts";
import { isPayment, needsPerson } from "../../queue/job.ts";
import { selectRaisedItems } from "../../store/attention.ts";
import { selectFetchFailures } from "../../store/fetch-failures.ts";
import { selectHookRows } from "../../store/hook-rows.ts";
import { selectJobs } from "../../store/jobs.ts";
import { selectLeases } from "../../store/leases.ts";
import { type StoredUser, selectUsers } from "../../store/users.ts";
import { isResting } from "../../users/stop-login.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";
import type { Remedy } from "../remedy.ts";

export async function findInFetching(input: FinderInput): Promise<Finding[]> {
  return [...(await jobsNeedingPerson(input)), ...(await failedQueries(input)), ...(await rowsKeptFromHook(input))];
}

/** One item for each payment, and one for all queries of a login that wait for the same thing. */
async function jobsNeedingPerson({ env }: FinderInput): Promise<Finding[]> {
  const names = new Map((await selectUsers(env.db)).map(({ id, name }) => [id, name]));
  const jobs = (await selectJobs(env.db, { statuses: ["waiting"] })).filter(needsPerson);
  return jobs.map((job) => {
    const { userId, error } = job;
    const user = names.get(userId) ?? "";
    const remedy = error?.remedy ?? { action: "run-attended", user };
    const finding = { code: "needs-person", key: remedy.action, userId, remedy };
    return isPayment(job)
      ? { ...finding, jobId: job.id, message: `Payment ${job.id} of "${user}" has not been sent. ${error?.message}` }
      : { ...finding, message: `"${user}" cannot fetch without you. ${error?.message}` };
  });
}

/** One item for each cause at a login, however many queries it hit. */
async function failedQueries({ env, accounts }: FinderInput): Promise<Finding[]> {
  const failures = await selectFetchFailures(env.db);
  if (failures.length === 0) return [];
  const raised = await selectRaisedItems(env.db);
  return (await selectUsers(env.db)).flatMap((user) => {
    const { id: userId, name } = user;
    const own = accounts.filter((account) => account.userId === userId);
    const notices = raised.filter((item) => item.userId === userId);
    const current = failures.filter(
      ({ error, ...query }) =>
        query.userId === userId &&
        (!query.accountId || own.some(({ id }) => id === query.accountId)) &&
        // The provider has said it better itself.
        !notices.some(({ code, message }) => code === error.code || error.message.includes(message)),
    );
    return [...new Set(current.map(({ error }) => error.message))].map((cause): Finding => {
      const hit = current.filter(({ error }) => error.message === cause);
      const labels = own.filter(({ id }) => hit.some(({ accountId }) => accountId === id)).map(accountLabel);
      const what = labels.length > 0 && labels.length < own.length ? `${labels.join(", ")} from` : "from";
      const schedule = hit.find((failure) => failure.schedule)?.schedule;
      const by = schedule ? ` for the schedule "${schedule}"` : "";
      const remedy = hit[0]?.error.remedy ?? nextTry(user, env.now());
      return {
        code: schedule ? "schedule-failed" : "fetch-failed",
        message: `Fetching ${what} "${name}" failed${by}: ${remedy.action === "wait" ? withoutTime(cause, remedy.until) : cause}`,
        remedy,
        userId,
        schedule,
      };
    });
  });
}

/** The advice to wait names the time, so a last sentence that names it too is left out. */
function withoutTime(cause: string, until: string): string {
  const last = cause.lastIndexOf(". ");
  return last !== -1 && cause.endsWith(`${utcTime(new Date(until))}.`) ? cause.slice(0, last + 1) : cause;
}

/** While a login rests, a sync would send nothing. */
function nextTry(user: StoredUser, now: Date): Remedy {
  const { name, retryAt } = user;
  if (retryAt && isResting(user, now)) return { action: "wait", user: name, until: retryAt };
  return { action: "sync", user: name };
}

/** A run that was killed or interrupted may have stored rows and not reached the hook. */
async function rowsKeptFromHook({ env }: FinderInput): Promise<Finding[]> {
  const { db, afterSync } = env;
  if (!afterSync || (await selectLeases(db)).length > 0) return [];
  if ((await selectRaisedItems(db, { code: HOOK_FAILED })).length > 0) return [];
  const last = (await selectHookRows(db)).at(-1)?.delivery.id;
  if (last === undefined) return [];
  const message = "A run ended before it gave its new rows to the afterSync command. The next run offers them again.";
  return [{ code: "after-sync-waiting", key: String(last), message, remedy: { action: "sync" } }];
}
