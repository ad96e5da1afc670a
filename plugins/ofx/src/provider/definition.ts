import { CONNECTION_SETTINGS, type ProviderDefinition, type Settings } from "@banking-tool/sdk";
import { VERSIONS } from "../vocabulary.ts";

/** Banks that share a server differ in their ORG and FID. */
function loginKey({ url, org, fid, login }: Settings): string {
  return JSON.stringify([new URL(String(url)).href, org ?? "", fid ?? "", login]);
}

export const ofxProvider: ProviderDefinition = {
  name: "ofx",
  description: "OFX Direct Connect: statements, transfers and bill payments",
  userSettings: [
    { name: "url", type: "url", required: true, description: "The bank's OFX address" },
    { name: "org", common: true, description: "The bank's OFX name (ORG)" },
    { name: "fid", common: true, description: "The bank's OFX id (FID)" },
    { name: "bankCode", common: true, description: "Routing number" },
    { name: "login", required: true, description: "Your user id at the bank" },
    { name: "brokerId", description: "Broker id for investment accounts, usually a domain" },
    {
      name: "ofxVersion",
      default: "220",
      choices: VERSIONS.map(String),
      description: "OFX version: 1xx is SGML, 2xx is XML",
    },
    { name: "appId", default: "QWIN", description: "The program to sign on as (APPID)" },
    { name: "appVersion", default: "2700", description: "Its version (APPVER)" },
    { name: "clientUid", description: "CLIENTUID, or `none` to send none (default: made once and kept)" },
    {
      name: "signOn",
      default: "password",
      choices: ["password", "token"],
      description: "With `token`, the password is sent as an OFX 2.2 access token",
    },
    {
      name: "mfaAnswerTag",
      default: "MFACHALLENGEANSWER",
      choices: ["MFACHALLENGEANSWER", "MFACHALLENGEA"],
      description: "The element that carries an answer to a security question",
    },
    {
      name: "bankProfile",
      default: "anonymous",
      choices: ["anonymous", "login", "skip"],
      description: "How to ask for the bank's profile",
    },
    { name: "trustedHosts", description: "Other hosts in the profile that may get the password, separated by commas" },
    {
      name: "pendingRows",
      default: "offered",
      choices: ["offered", "always", "never"],
      description: "When to ask for pending transactions",
    },
    { name: "historyDays", type: "integer", description: "How many days back the bank's statements reach" },
    { name: "endDate", type: "boolean", default: false, description: "Send DTEND even when no last day is asked for" },
    { name: "milliseconds", type: "boolean", default: true, description: "Write times with milliseconds" },
    { name: "lineEnds", default: "crlf", choices: ["crlf", "lf", "none"], description: "What separates elements" },
    { name: "endTags", type: "boolean", default: false, description: "Close every element in OFX 1.x" },
    { name: "fileUid", type: "boolean", default: true, description: "Send a NEWFILEUID in place of NONE" },
    { name: "securityHeader", default: "NONE", choices: ["NONE", "TYPE1"], description: "The SECURITY header" },
    { name: "cookies", type: "boolean", default: true, description: "Return the bank's cookies during a run" },
    { name: "userAgent", default: "InetClntApp/3.0", description: "The User-Agent header, or `none`" },
    {
      name: "accept",
      default: "*/*, application/x-ofx, application/xml;q=0.9",
      description: "The Accept header, or `none`",
    },
    ...CONNECTION_SETTINGS,
  ],
  accountSettings: [{ name: "branchId", description: "Branch id, where the bank needs one" }],
  secrets: [
    {
      name: "password",
      required: true,
      description: "Direct Connect password",
      pinFileKey: (settings) => `OFX::userpass::${settings.login}`,
    },
    { name: "userCred1", description: "First extra credential" },
    { name: "userCred2", description: "Second extra credential" },
    { name: "authToken", description: "One-time authentication token" },
    { name: "accessKey", description: "The key that a bank gives once its security questions are answered" },
  ],
  loginKey,
  async create(user, host) {
    const { OfxProvider } = await import("./provider.ts");
    return new OfxProvider(user, host);
  },
};
