import type { Login } from "./login.ts";
import { MESSAGE_SETS, type MessageSet } from "./messages.ts";

/** Where a message set goes. An address in the profile gets the password only on the user's host, or by consent. */
export async function urlFor(login: Login, set: MessageSet): Promise<string> {
  const { url } = login.settings;
  const named = namedUrl(login, set);
  if (!named || named.href === new URL(url).href) return url;
  return (await isTrusted(login, named)) ? named.href : url;
}

/** The hosts that the profile names and that get nothing. Where a person is present, this asks about each. */
export async function untrustedHosts(login: Login): Promise<string[]> {
  const hosts = new Set<string>();
  for (const set of MESSAGE_SETS.filter((other) => other !== "SIGNON" && other !== "PROF")) {
    const named = namedUrl(login, set);
    if (named && !(await isTrusted(login, named))) hosts.add(named.host);
  }
  return [...hosts];
}

function namedUrl(login: Login, set: MessageSet): URL | undefined {
  const text = login.profile?.services[set]?.url ?? "";
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isAsSafe = url?.protocol === "https:" || url?.protocol === new URL(login.settings.url).protocol;
  return isAsSafe ? url : undefined;
}

async function isTrusted(login: Login, url: URL): Promise<boolean> {
  const { settings, facts, host, label } = login;
  if (url.origin === new URL(settings.url).origin) return true;
  const trustedHosts = settings.trustedHosts?.toLowerCase().split(/[\s,]+/) ?? [];
  if (trustedHosts.includes(url.host)) return true;
  const earlier = facts.consents?.[url.origin];
  if (earlier !== undefined || !host.prompt) return earlier === true;
  const consent = await host.prompt.confirm(
    `The bank's profile sends requests to ${url.host}. Send the password of ${label} there?`,
  );
  await login.remember({ consents: { ...facts.consents, [url.origin]: consent } });
  return consent;
}
