import { BankingError, decodeText, type HttpResponse } from "@banking-tool/sdk";

/** Cloudflare's numbered errors, and the words of block pages. SimpleFIN's own 403 says only "Forbidden". */
const FIREWALL_WORDS = /error code:? 1\d{3}\b|cloudflare|cloudfront|firewall|captcha|blocked|rejected|access denied/i;

/** Whether a 403 comes from something in front of the server, and so says nothing about the credentials. */
export function isFromFirewall({ status, headers, body }: HttpResponse): boolean {
  if (status !== 403) return false;
  const text = decodeText(body.subarray(0, 20_000)).trim();
  const isOtherPage = text.startsWith("<") && !/\bforbidden\b/i.test(text);
  return "cf-mitigated" in headers || isOtherPage || (!text.startsWith("{") && FIREWALL_WORDS.test(text));
}

export function firewallRefusal(server: string, reassurance: string): BankingError {
  const advice = "Try again later, or from another network.";
  const message = `A firewall in front of ${server} blocked the request (HTTP 403). ${reassurance} ${advice}`;
  return new BankingError("firewall-blocked", message);
}
