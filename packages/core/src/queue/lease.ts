import { randomUUID } from "node:crypto";
import { messageOf, PassingError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import type { Queryable } from "../store/database.ts";
import { changeJob, saveJob, selectJobs } from "../store/jobs.ts";
import { deleteLease, extendLease, insertLease, selectLeases } from "../store/leases.ts";
import { isProvablyGone, thisProcess } from "./process-identity.ts";

const HEARTBEATS_PER_LEASE = 6;

/** One worker's hold on one login, so that the bank sees one conversation at a time. */
export class Lease {
  readonly token = randomUUID();
  readonly #env: Environment;
  #heartbeat: NodeJS.Timeout | undefined;

  constructor(env: Environment) {
    this.#env = env;
  }

  /** False when another worker holds the login. */
  async acquire(tx: Queryable, userId: string): Promise<boolean> {
    return insertLease(tx, { userId, token: this.token, holder: thisProcess(), expiresAt: await this.#expiry(tx) });
  }

  /** Whether it still stands; if so it now stands longer. */
  async renew(tx: Queryable): Promise<boolean> {
    return extendLease(tx, this.token, await this.#expiry(tx));
  }

  async check(tx: Queryable): Promise<void> {
    if (await this.renew(tx)) return;
    throw new PassingError("lease-lost", "This worker was silent for too long, and another has taken over the login.");
  }

  startHeartbeat(): void {
    const { db, log, timing } = this.#env;
    this.#heartbeat = setInterval(() => {
      db.transaction((tx) => this.renew(tx)).catch((error: unknown) =>
        log.warn({}, `A lease's heartbeat failed: ${messageOf(error)}`),
      );
    }, timing.leaseMs / HEARTBEATS_PER_LEASE).unref();
  }

  async release(): Promise<void> {
    clearInterval(this.#heartbeat);
    await this.#env.db.transaction((tx) => endLease(tx, this.token, "its worker stopped", this.#env.now()));
  }

  async #expiry(tx: Queryable): Promise<number> {
    return (await tx.clock()) + this.#env.timing.leaseMs;
  }
}

/** The leases of workers that are provably gone or have been silent for too long, with the reason. */
async function abandonedLeases(db: Queryable): Promise<{ token: string; reason: string }[]> {
  const leases = await selectLeases(db);
  const now = leases.length > 0 ? await db.clock() : 0;
  // One worker holds many.
  const holders = new Map(leases.map(({ holder }) => [JSON.stringify(holder), holder]));
  const gone = [...holders].flatMap(([key, holder]) => (isProvablyGone(holder) ? key : []));
  return leases.flatMap(({ token, holder, expiresAt }) => {
    if (gone.includes(JSON.stringify(holder))) return { token, reason: "its worker is gone" };
    return expiresAt < now ? { token, reason: "its worker's lease expired" } : [];
  });
}

export async function freeAbandonedLeases(tx: Queryable, now: Date): Promise<void> {
  for (const { token, reason } of await abandonedLeases(tx)) await endLease(tx, token, reason, now);
}

/** Makes the statuses true before they are read. It writes only if a lease was abandoned. */
export async function recoverJobs(env: Environment): Promise<void> {
  if ((await abandonedLeases(env.db)).length === 0) return;
  await env.db.transaction((tx) => freeAbandonedLeases(tx, env.now()));
}

async function endLease(tx: Queryable, token: string, reason: string, now: Date): Promise<void> {
  await deleteLease(tx, token);
  const statuses = ["running", "sending", "pending", "unknown"] as const;
  for (const held of await selectJobs(tx, { statuses, leaseToken: token })) {
    const job = { ...held, leaseToken: undefined };
    if (job.status === "running") {
      // Without its lease the worker can no longer mark it as sending, so it is no sender.
      const senders = job.senders.filter((sender) => sender.token !== token);
      await changeJob(tx, job, { status: "waiting", senders }, reason, now);
    } else if (job.status === "sending") {
      const error = {
        code: "reply-lost",
        message: `It may have reached the bank: ${reason}, and no reply is recorded.`,
      } as const;
      await changeJob(tx, job, { status: "unknown", error }, reason, now);
    } else await saveJob(tx, job);
  }
}
