import { detailsOf, messageOf } from "@banking-tool/sdk";
import type { Stored } from "../deliveries/store-delivery.ts";
import type { Environment } from "../environment.ts";
import { clearItems, raiseItem, selectRaisedItems } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import { deleteHookRows, insertHookRows, selectHookRows } from "../store/hook-rows.ts";
import { freeAbandonedLeases, Lease } from "./lease.ts";
import type { RunFailure } from "./run-result.ts";

export const HOOK_FAILED = "after-sync-failed";
// The hook is leased like a login, so that two runs do not give it the same rows.
const HOOK_LEASE = "after-sync";

/** Notes a delivery's new rows in the commit that stores them, so that no crash can keep them from the hook. */
export async function keepForHook(tx: Queryable, env: Environment, { delivery, context }: Stored): Promise<void> {
  if (!env.afterSync || delivery.added === 0) return;
  const added = [...delivery.plan()].filter(({ outcome }) => outcome === "added");
  const rows = added.map(({ accountId, transaction }) => ({ accountId, transaction }));
  await insertHookRows(tx, { delivery, accounts: context.accounts.map(detailsOf), rows });
}

/** Gives the hook all rows that it has not taken yet, whichever run brought them. */
export async function runHook(env: Environment): Promise<RunFailure | undefined> {
  const { db, afterSync } = env;
  if (!afterSync) return forgetFailure(env);
  // Looking again at the end finds the rows of a run that met our lease.
  while ((await selectHookRows(db)).length > 0) {
    const lease = new Lease(env);
    const isOurs = await db.transaction(async (tx) => {
      await freeAbandonedLeases(tx, env.now());
      return lease.acquire(tx, HOOK_LEASE);
    });
    if (!isOurs) return undefined;
    lease.startHeartbeat();
    try {
      const news = await selectHookRows(db);
      const failure = news.length > 0 && (await afterSync(news).then(() => undefined, describe));
      await db.transaction(async (tx) => {
        if (failure) {
          const key = `${env.machine} ${news.at(-1)?.delivery.id}`;
          await clearItems(tx, { code: HOOK_FAILED });
          return raiseItem(tx, { ...failure, key, remedy: { action: "sync" } }, env.now());
        }
        await deleteHookRows(tx, news);
        await clearItems(tx, { code: HOOK_FAILED });
      });
      if (failure) return failure;
    } finally {
      await lease.release();
    }
  }
  return undefined;
}

/** The command has been taken out of this machine's settings. Its rows are kept in case it comes back. */
async function forgetFailure({ db, machine }: Environment): Promise<undefined> {
  for (const { key } of await selectRaisedItems(db, { code: HOOK_FAILED })) {
    const isOurs = !db.shared || key?.startsWith(`${machine} `);
    if (isOurs) await db.transaction((tx) => clearItems(tx, { code: HOOK_FAILED, key }));
  }
  return undefined;
}

function describe(error: unknown): RunFailure {
  const message = `${messageOf(error)} The rows are stored, and every run offers them again until it succeeds.`;
  return { code: HOOK_FAILED, message };
}
