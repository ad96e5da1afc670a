/** A user's settings as the core hands them over: checked against the definition, with defaults filled in. */
export type OfxSettings = {
  url: string;
  org?: string;
  fid?: string;
  bankCode?: string;
  login: string;
  brokerId?: string;
  ofxVersion: string;
  appId: string;
  appVersion: string;
  clientUid?: string;
  signOn: "password" | "token";
  mfaAnswerTag: string;
  bankProfile: "anonymous" | "login" | "skip";
  trustedHosts?: string;
  pendingRows: "offered" | "always" | "never";
  historyDays?: number;
  endDate: boolean;
  milliseconds: boolean;
  lineEnds: "crlf" | "lf" | "none";
  endTags: boolean;
  fileUid: boolean;
  securityHeader: string;
  cookies: boolean;
  userAgent: string;
  accept: string;
  timeout: number;
};

/** Some settings take the word `none` to leave their value out. */
export function unlessNone(value: string): string | undefined {
  return value.toLowerCase() === "none" ? undefined : value;
}
