import { Buffer } from "node:buffer";
import { BankingError, decodeText, type Host, type HttpResponse, messageOf, UsageError } from "@banking-tool/sdk";
import { firewallRefusal, isFromFirewall } from "./firewall.ts";

export const ACCESS_URL = "access-url";

const NEW_TOKEN = "If the token is refused next time, create a new one.";

/** Trades the one-use token for the access URL and stores that, having made sure that it can. */
export async function claimAccess(host: Host, token: string): Promise<void> {
  const claimUrl = webAddress(Buffer.from(token.trim(), "base64").toString());
  if (!claimUrl) {
    const advice = "Copy the whole token from the SimpleFIN server's website; it is one long line of Base64.";
    throw new UsageError("bad-token", `That is not a SimpleFIN set-up token. ${advice}`);
  }
  host.secrets.conceal(claimUrl.href);
  await host.secrets.ensureStorable();
  const accessUrl = accessUrlIn(await host.http({ url: claimUrl.href, method: "POST" }), claimUrl.host);
  try {
    await host.secrets.set(ACCESS_URL, accessUrl);
  } catch (cause) {
    const message = `The token was claimed, but its access could not be stored, so create a new one. ${messageOf(cause)}`;
    throw new BankingError("access-not-stored", message, { cause });
  }
}

function accessUrlIn(response: HttpResponse, server: string): string {
  const { status, body } = response;
  if (isFromFirewall(response)) throw firewallRefusal(server, "The set-up token was not spent.");
  if (status === 403) {
    const risk = "If you did not use it yourself, it may be compromised: disable it on the server's website.";
    const message = `${server} says that the set-up token is unknown or has already been used. ${risk} Create a new one.`;
    throw new BankingError("token-used", message);
  }
  if (status === 402) throw paymentRequired(server);
  if (status < 200 || status > 299) {
    throw new BankingError("claim-failed", `${server} answered the set-up token with HTTP ${status}. ${NEW_TOKEN}`);
  }
  const accessUrl = webAddress(decodeText(body));
  if (accessUrl) return accessUrl.href;
  throw new BankingError("claim-failed", `${server} answered the set-up token with no access URL. ${NEW_TOKEN}`);
}

export function paymentRequired(server: string): BankingError {
  const message = `${server} says that a payment is due (HTTP 402). Renew the SimpleFIN subscription on its website.`;
  return new BankingError("payment-required", message);
}

function webAddress(text: string): URL | undefined {
  const address = text.trim();
  return /^https?:\/\/\S+$/i.test(address) && URL.canParse(address) ? new URL(address) : undefined;
}
