import { type Authorization, messageOf, UsageError } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { releaseWaitingQueries } from "../queue/record-query.ts";
import { type StoredUser, setConsentExpiry, setHalt, setRetryAt } from "../store/users.ts";
import { adoptAccounts, type Discovered } from "./discover.ts";
import { withHeldSession } from "./hold-session.ts";

interface Options {
  signal?: AbortSignal;
}

export function startAuthorization(env: Environment, user: StoredUser, options: Options): Promise<Authorization> {
  return withHeldSession(env, user, { ...options, despiteHalt: true }, ({ call }) =>
    call((provider) => provider.startAuthorization?.() ?? refuse(user)),
  );
}

/** A new consent ends all that waited for one. */
export async function finishAuthorization(
  env: Environment,
  user: StoredUser,
  redirectedUrl: string,
  options: Options,
): Promise<Discovered> {
  const discovery = await withHeldSession(env, user, { ...options, despiteHalt: true }, ({ call }) =>
    call((provider) => provider.finishAuthorization?.(redirectedUrl.trim()) ?? refuse(user)),
  );
  await env.db.transaction(async (tx) => {
    await setHalt(tx, user.id, undefined);
    await setRetryAt(tx, user.id, undefined);
    await setConsentExpiry(tx, user.id, discovery.consentExpiresAt?.toISOString());
    await releaseWaitingQueries(tx, { userId: user.id });
  });
  return adoptAccounts(env, user, discovery, { isRenewal: user.consentExpiresAt !== undefined });
}

/** Has the bank close the user's consent. A failure must not keep the user from being removed, so it is a warning. */
export async function revokeConsent(env: Environment, user: StoredUser): Promise<string[]> {
  let hasConsent = user.consentExpiresAt !== undefined;
  try {
    await withHeldSession(env, user, { despiteHalt: true }, ({ call }) =>
      call((provider) => {
        hasConsent = provider.revoke !== undefined;
        return provider.revoke?.();
      }),
    );
    return [];
  } catch (error) {
    return hasConsent ? [`The consent may still be open, so end it at the bank. ${messageOf(error)}`] : [];
  }
}

function refuse({ provider }: StoredUser): never {
  throw new UsageError("no-consent", `The provider "${provider}" works without a consent.`);
}
