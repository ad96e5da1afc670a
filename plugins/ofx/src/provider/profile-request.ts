import { leaf } from "@banking-tool/ofx-wire";
import { HttpError } from "@banking-tool/sdk";
import type { Login } from "./login.ts";
import { message } from "./messages.ts";
import { type Profile, readProfile } from "./profile.ts";
import type { Session } from "./session.ts";
import { asBankingError, badReply, refusal, statusOf } from "./status.ts";

const KEPT_FOR_MS = 24 * 60 * 60 * 1000;

/** Asks again once a day. A bank that gives no profile is not asked more often than one that does. */
export async function refreshProfile(session: Session): Promise<void> {
  const { facts, host, profileKey } = session.login;
  const last = facts.profile?.askedWith === profileKey ? facts.profile : undefined;
  if (!last || host.now().getTime() - Date.parse(last.askedAt) >= KEPT_FOR_MS) await fetchProfile(session);
}

/**
 * Asks for the profile and stores it. When the bank gives none, this returns nothing and an earlier one
 * stays. Throws when the bank cannot be reached or refuses the user's own login.
 */
export async function fetchProfile(
  session: Session,
  withLogin = needsLogin(session.login),
): Promise<Profile | undefined> {
  const { login } = session;
  if (login.settings.bankProfile === "skip") return undefined;
  const attempt = { askedAt: login.host.now().toISOString(), askedWith: login.profileKey };
  try {
    const answer = await ask(session, withLogin);
    await login.remember({ profile: { ...attempt, needsLogin: withLogin, answer } });
    return answer;
  } catch (error) {
    login.host.signal.throwIfAborted();
    if (session.halt || (error instanceof HttpError && !error.sent)) throw error;
    login.host.log.info({ reason: asBankingError(error).message }, "No OFX profile");
    await login.remember({ profile: { ...login.facts.profile, ...attempt, answer: login.profile } });
    return undefined;
  }
}

function needsLogin({ settings, facts }: Login): boolean {
  return settings.bankProfile === "login" || facts.profile?.needsLogin === true;
}

async function ask(session: Session, withLogin: boolean): Promise<Profile> {
  const { settings, label, host } = session.login;
  host.progress("Asking for the bank's profile");
  const request = [message("PROF", "PROF", [leaf("CLIENTROUTING", "NONE"), leaf("DTPROFUP", "19900101")])];
  const { root, signOn } = await (withLogin
    ? session.ask(settings.url, request)
    : session.askAnonymously(settings.url, request));
  const status = signOn.action === "proceed" ? statusOf(root.find("PROFTRNRS")) : signOn;
  if (status && status.action !== "proceed") throw refusal(status, `its profile for ${label}`);
  const response = root.find("PROFRS");
  if (!response?.find("MSGSETLIST")?.children.length) throw badReply(label, "it holds no profile.");
  return readProfile(response);
}
