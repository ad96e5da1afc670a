import { haltError } from "../../queue/claim.ts";
import { type StoredUser, selectUsers } from "../../store/users.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";

const CONSENT_WARNING_MS = 14 * 86_400_000;

export async function findInLogins({ env }: FinderInput): Promise<Finding[]> {
  const users = await selectUsers(env.db);
  return [
    ...env.registry.failures.map(
      ({ message }): Finding => ({ code: "plugin-failed", message, remedy: { action: "mend-settings" } }),
    ),
    ...users.flatMap((user) => (user.halt ? { ...haltError(user), key: user.halt.since, userId: user.id } : [])),
    ...users.flatMap((user) => endingConsent(user, env.now())),
  ];
}

function endingConsent({ id, name, consentExpiresAt }: StoredUser, now: Date): Finding | [] {
  if (!consentExpiresAt) return [];
  const left = Date.parse(consentExpiresAt) - now.getTime();
  if (left > CONSENT_WARNING_MS) return [];
  return {
    code: left > 0 ? "consent-expiring" : "consent-expired",
    key: consentExpiresAt,
    message: `The consent of "${name}" ${left > 0 ? "ends" : "ended"} on ${consentExpiresAt.slice(0, 10)}.`,
    remedy: { action: "authorize", user: name },
    userId: id,
  };
}
