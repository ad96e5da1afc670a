import type { Consent } from "./consent.ts";
import type { Service } from "./service.ts";

/**
 * The headers that declare the user present, which lifts the bank's daily limit. The bank takes all
 * that it requires or none, and they would be untrue with nobody there.
 */
export function presenceHeaders({ host, settings }: Service, consent: Consent): Record<string, string> {
  if (!settings.publicIp || !host.canAsk("text")) return {};
  const headers: Record<string, string> = {
    "psu-ip-address": settings.publicIp,
    "psu-user-agent": "banking-tool",
    "psu-accept": "application/json",
    "psu-accept-charset": "utf-8",
    "psu-accept-encoding": "identity",
    "psu-accept-language": "en",
  };
  return consent.presenceHeaders.every((name) => name.toLowerCase() in headers) ? headers : {};
}
