import type { Group } from "@banking-tool/gwen-db";
import { field } from "@banking-tool/gwen-db";
import { quote, type Settings } from "@banking-tool/sdk";

/** The settings of a user that sign on as AqBanking did. */
export interface TranslatedUser {
  settings: Settings;
  /** What has no counterpart, or had to change. */
  notes: string[];
}

/** AqBanking's name for a setting, and ours. */
const COUNTERPARTS = {
  org: "org",
  fid: "fid",
  brokerId: "brokerId",
  appId: "appId",
  appVer: "appVersion",
  clientUid: "clientUid",
  securityType: "securityHeader",
  httpUserAgent: "userAgent",
};
const READ_ELSEWHERE = ["serverAddr", "headerVer", "flags", "bankName", "httpVMajor", "httpVMinor"];
const KNOWN = new Set([...Object.keys(COUNTERPARTS), ...READ_ELSEWHERE].map((name) => name.toLowerCase()));

// What AqBanking sends when it is told nothing, and so what the bank is known to accept.
const USUAL_VERSION = "102";
const USUAL_APP_VERSION = "1200";

const FIRST_VERSION_WITH_CLIENT_UID = "103";
const OUR_TIMEOUT_SECONDS = 120;

/** `common` is the backend's own file, which holds the timeouts. */
export function translateOfxUser(user: Group, common: Group | undefined): TranslatedUser {
  const own = user.group("data/backend");
  const address = field(own, "serverAddr");
  const given = {
    url: address && (address.includes("://") ? address : `https://${address}`),
    login: field(user, "userId"),
    bankCode: field(user, "bankCode"),
    ...Object.fromEntries(Object.entries(COUNTERPARTS).map(([theirs, ours]) => [ours, field(own, theirs)])),
    timeout: longerTimeout(common),
  };
  const known = Object.entries(given).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const translated: TranslatedUser = {
    settings: { appVersion: USUAL_APP_VERSION, ...Object.fromEntries(known) },
    notes: [],
  };
  applyVersion(translated, field(own, "headerVer") ?? USUAL_VERSION);
  for (const flag of own?.values("flags") ?? []) applyFlag(translated, flag);
  if (field(own, "httpVMinor") === "0") translated.notes.push("Requests use HTTP/1.1, where AqBanking used HTTP/1.0.");
  for (const [key, { name }] of own?.variables ?? []) {
    if (!KNOWN.has(key)) translated.notes.push(`The setting ${quote(name)} has no counterpart.`);
  }
  return translated;
}

function applyVersion({ settings, notes }: TranslatedUser, version: string): void {
  const hasClientUid = Number(version) >= Number(FIRST_VERSION_WITH_CLIENT_UID);
  if (settings.clientUid && !hasClientUid) {
    settings.ofxVersion = FIRST_VERSION_WITH_CLIENT_UID;
    notes.push(`The OFX version goes from ${version} to ${settings.ofxVersion}, the first that has a CLIENTUID.`);
    return;
  }
  settings.ofxVersion = Number(version) < Number(USUAL_VERSION) ? USUAL_VERSION : version;
  // To the bank, a CLIENTUID made up now would be an unknown device.
  if (hasClientUid) settings.clientUid ??= "none";
  if (version.startsWith("2")) {
    notes.push(`OFX ${version} is sent as XML. If the bank wants SGML, set --ofx-version 103.`);
  }
}

function applyFlag({ settings, notes }: TranslatedUser, flag: string): void {
  switch (flag.toLowerCase()) {
    case "emptyfid":
      delete settings.org;
      delete settings.fid;
      break;
    case "sendshortdate":
      settings.milliseconds = false;
      break;
    // What the bank offers. Its profile says so, and the rest is tried.
    case "account_list":
    case "statements":
    case "investment":
    case "billpay":
      break;
    case "emptybankid":
      notes.push('The flag "emptyBankId" has no counterpart: the bank code is always sent.');
      break;
    case "forcessl3":
      notes.push('The flag "forceSsl3" has no counterpart: SSL 3 is not safe, and is never used.');
      break;
    default:
      notes.push(`The flag ${quote(flag)} is unknown.`);
  }
}

/** AqBanking limits each step of an exchange, and we the whole. */
function longerTimeout(common: Group | undefined): string | undefined {
  const steps = ["connectTimeout", "sendTimeout", "recvTimeout"].map((name) => Number(field(common, name) ?? 0));
  const seconds = steps.reduce((sum, step) => sum + step, 0);
  return seconds > OUR_TIMEOUT_SECONDS ? String(seconds) : undefined;
}
