import { randomUUID } from "node:crypto";
import { BankingError, type Host, isBankingError, oneLine, UsageError } from "@banking-tool/sdk";
import { Authorization, Session, type WireAccount, type WireInstitution } from "./schemas.ts";
import type { Service } from "./service.ts";

/** What the bank granted. The service tells the accounts' details only once, so they are kept. */
export type Consent = {
  /** Tells it from earlier ones. */
  id: string;
  validUntil: string;
  bankName: string;
  /** The headers that the bank needs to see before it takes the user to be present. */
  presenceHeaders: string[];
  accounts: WireAccount[];
};

/** A consent that was started, under the `state` that comes back with the browser. */
type Started = Pick<Consent, "id" | "bankName" | "presenceHeaders">;

const CONSENT = "consent";
const STARTED = "started-consents";
/** Earlier sessions are closed only with the user: at some banks, closing one may end its successor too. */
const SESSIONS = "sessions";
const MOST_KEPT = 5;
const USUAL_VALIDITY_SECONDS = 90 * 86_400;
/** Our clock may be ahead of the service's. */
const MARGIN_SECONDS = 3600;

export async function storedConsent(host: Host): Promise<Consent | undefined> {
  return ((await host.data.get(CONSENT)) ?? undefined) as Consent | undefined;
}

/** A user that is added again finds its earlier data, but not its secrets. */
export async function grantedConsent(host: Host): Promise<Consent | undefined> {
  return (await sessionIds(host)).length > 0 ? storedConsent(host) : undefined;
}

export function hasExpired({ validUntil }: Consent, now: Date): boolean {
  return Date.parse(validUntil) <= now.getTime();
}

/** Returns the bank's address, at which the user consents. */
export async function startConsent(service: Service, bank: WireInstitution): Promise<string> {
  const { host, settings } = service;
  await host.secrets.ensureStorable();
  const longest = Math.min(bank.maximum_consent_validity ?? USUAL_VALIDITY_SECONDS, 40 * USUAL_VALIDITY_SECONDS);
  const validUntil = new Date(host.now().getTime() + (longest - Math.min(MARGIN_SECONDS, longest / 10)) * 1000);
  const started: Started = { id: randomUUID(), bankName: bank.name, presenceHeaders: bank.required_psu_headers ?? [] };
  const body = {
    aspsp: { name: bank.name, country: bank.country },
    access: { valid_until: validUntil.toISOString().replace(/\.\d+Z$/, "+00:00"), balances: true, transactions: true },
    state: started.id,
    redirect_url: settings.redirectUrl,
    psu_type: settings.customerType,
  };
  const { url } = await service.ask(Authorization, { subject: "the consent", method: "POST", path: "/auth", body });
  await host.data.set(STARTED, [...(await startedConsents(host)), started].slice(-MOST_KEPT));
  return new URL(url).href;
}

export async function finishConsent(service: Service, redirectedUrl: string): Promise<Consent> {
  const { host } = service;
  const { code, started } = await readRedirect(service, redirectedUrl);
  // The code works once, and so nothing may stop its answer from being stored.
  await host.secrets.ensureStorable();
  const earlier = await sessionIds(host);
  const call = { subject: "the consent", method: "POST", path: "/sessions", body: { code } } as const;
  const { session_id, accounts, access } = await service.ask(Session, call);
  host.secrets.conceal(session_id);
  await host.secrets.set(SESSIONS, [...earlier, session_id].slice(-MOST_KEPT).join(" "));
  const consent: Consent = { ...started, validUntil: new Date(access.valid_until).toISOString(), accounts };
  await host.data.set(CONSENT, consent);
  await host.data.set(STARTED, []);
  return consent;
}

/** Closes every session, the latest first, and then throws the first failure. One that has ended is none. */
export async function closeConsent(service: Service): Promise<void> {
  const failures: unknown[] = [];
  for (const id of (await sessionIds(service.host)).reverse()) {
    const path = `/sessions/${encodeURIComponent(id)}`;
    await service.send({ subject: "closing the consent", method: "DELETE", path }).catch((error: unknown) => {
      if (!isBankingError(error) || error.code !== "consent-needed") failures.push(error);
    });
  }
  await service.host.data.set(CONSENT, null);
  if (failures.length > 0) throw failures[0];
}

async function readRedirect({ host, settings }: Service, pasted: string): Promise<{ code: string; started: Started }> {
  // Browsers hide an address's scheme, and people put quotes around it.
  const query = new URLSearchParams(/\?([^#\s"'<>]*)/.exec(pasted)?.[1]);
  const [code, error] = [query.get("code"), query.get("error")];
  if (code) host.secrets.conceal(code);
  if (!code && !error) {
    const advice = `Copy the whole address at which the browser ended; it begins with ${settings.redirectUrl}.`;
    throw new UsageError("bad-redirect", `That address holds no answer from the bank. ${advice}`);
  }
  const started = (await startedConsents(host)).find(({ id }) => id === query.get("state"));
  if (!started) {
    const message = "That address belongs to no consent that is under way for this user. Start the consent again.";
    throw new BankingError("wrong-consent", message);
  }
  if (code && !error) return { code, started };
  const reason = oneLine(query.get("error_description") || (error ?? "")).slice(0, 300);
  throw new BankingError("consent-declined", `The bank gave no consent (${reason}). Start the consent again.`);
}

async function startedConsents(host: Host): Promise<Started[]> {
  return ((await host.data.get(STARTED)) ?? []) as Started[];
}

async function sessionIds(host: Host): Promise<string[]> {
  const ids = (await host.secrets.find(SESSIONS))?.split(" ") ?? [];
  for (const id of ids) host.secrets.conceal(id);
  return ids;
}
