import { setTimeout as sleep } from "node:timers/promises";
import { BankingError, dayAt, type Host, type Prompt, type Secrets, type Settings } from "@banking-tool/sdk";
import { noticesOf } from "../attention/notices.ts";
import { readForAccount } from "../deliveries/read-for-account.ts";
import type { Environment } from "../environment.ts";
import type { Queryable } from "../store/database.ts";
import { selectDeliveriesOfFile } from "../store/history/deliveries.ts";
import { selectLayouts } from "../store/history/layouts.ts";
import { readProviderData, type StoredUser, writeProviderData } from "../store/users.ts";
import { Challenges } from "./challenges.ts";
import type { Watchdog } from "./watchdog.ts";

/** What a run of the queue adds to a host. */
export interface RunHooks {
  markSending: Host["markSending"];
  /** Throws, within a transaction, once the login's lease is lost. */
  checkLease(tx: Queryable): Promise<void>;
}

export interface HostParts {
  user: StoredUser;
  settings: Settings;
  secrets: Secrets;
  watchdog: Watchdog;
  signal: AbortSignal;
  run?: RunHooks;
}

export function createHost(env: Environment, { user, settings, secrets, watchdog, signal, run }: HostParts): Host {
  const watched =
    <Args extends unknown[], Result>(call: (...args: Args) => Promise<Result>) =>
    (...args: Args): Promise<Result> =>
      watchdog.during(() => call(...args));
  const watchedPrompt = (prompt: Prompt): Prompt => ({
    ask: watched(async (question) => {
      const answer = await prompt.ask(question);
      if (question.secret) secrets.conceal(answer);
      return answer;
    }),
    confirm: watched((message) => prompt.confirm(message)),
  });
  const challenges = new Challenges(env, user.name, signal);
  return {
    secrets: {
      get: watched((name, question) => secrets.get(name, question)),
      find: watched((name) => secrets.find(name)),
      set: watched((name, value) => secrets.set(name, value)),
      ensureStorable: watched(() => secrets.ensureStorable()),
      conceal: (value) => secrets.conceal(value),
      clean: (text) => secrets.clean(text),
    },
    http: watched(async (request) => {
      const { exchange } = await import("./http.ts");
      // A worker that has lost its lease starts no exchange. One under way goes on: its reply may settle a payment.
      if (run) await env.db.transaction(run.checkLease);
      return exchange(request, settings, signal);
    }),
    prompt: env.prompt && watchedPrompt(env.prompt),
    canAsk: (kind) => challenges.canAsk(kind),
    challenge: watched((challenge) => challenges.ask(challenge)),
    // Not watched as a whole: a `poll` that neither sleeps nor asks the bank has hung.
    awaitApproval: (approval, poll) => challenges.awaitApproval(approval, poll),
    sleep: watched(async (milliseconds, other) => {
      const either = AbortSignal.any(other ? [signal, other] : [signal]);
      await sleep(milliseconds, undefined, { signal: either }).catch(() => either.throwIfAborted());
    }),
    progress: (message, { job, done, total } = {}) =>
      void watchdog.during(() =>
        env.progress({ type: "provider", message, user: user.name, jobId: job?.id, done, total }),
      ),
    log: env.log,
    now: env.now,
    today: () => dayAt(env.now(), user.timeZone),
    signal,
    read: watched((file, account, password) => readForAccount(env, file, { password }, account)),
    parse: watched((file, options) => env.registry.read(file, options)),
    layoutsOf: watched(({ id }) => selectLayouts(env.db, id)),
    wasImported: watched(async (hash) => (await selectDeliveriesOfFile(env.db, hash)).some(({ user }) => !user)),
    write: watched(async (format, context, options) => {
      const warn = (message: string): void => env.log.warn({ user: user.name }, message);
      return [...(await env.registry.write(format, context, { ...options, now: env.now(), warn }))].join("");
    }),
    data: {
      get: watched((key) => readProviderData(env.db, user.id, key)),
      set: watched((key, value) =>
        env.db.transaction(async (tx) => {
          await run?.checkLease(tx);
          await writeProviderData(tx, user.id, key, value);
        }),
      ),
    },
    attention: noticesOf(env, user.id),
    markSending: watched(async (job, state) => {
      signal.throwIfAborted();
      if (!run) throw new BankingError("not-sendable", "Only a job that is being executed can be sent.");
      await run.markSending(job, state);
    }),
  };
}
