export type SettingValue = string | number | boolean;
export type Settings = Record<string, SettingValue>;

/** One setting of a user or account. `bankCode` becomes the flag `--bank-code`, and a prompt if required. */
export interface SettingSpec {
  name: string;
  description: string;
  /** By default `text`. A `url` must be HTTPS or on loopback; a `folder` or `file` must exist and is made absolute. */
  type?: "text" | "url" | "boolean" | "integer" | "folder" | "file";
  required?: boolean;
  /** Not required, but most users need it: the guide on a terminal offers it. */
  common?: boolean;
  /** What the provider sees when the user gave nothing. */
  default?: SettingValue;
  choices?: readonly string[];
}

/** A secret that the user gives. `password` becomes the flag `--password-stdin`, or a hidden prompt. */
export interface SecretSpec {
  name: string;
  description: string;
  /** Asked for by `user add`. Others are asked for when the provider first needs them. */
  required?: boolean;
  /** Used once while the user is added and never stored, as a set-up token is. */
  transient?: boolean;
  /** Its name in an AqBanking PIN file, unescaped. */
  pinFileKey?(settings: Settings): string;
}

/** Spread these into a provider's `userSettings`; the host's HTTP client obeys them. */
export const CONNECTION_SETTINGS: readonly SettingSpec[] = [
  { name: "proxy", description: "Proxy address, in place of HTTPS_PROXY" },
  { name: "caFile", type: "file", description: "PEM file of a private certificate authority" },
  { name: "clientCert", type: "file", description: "PEM file of a client certificate, if the bank asks for one" },
  { name: "clientKey", type: "file", description: "PEM file of its key, if that is in a file of its own" },
  { name: "timeout", type: "integer", default: 120, description: "Seconds allowed for a whole exchange" },
  { name: "maxReplySize", type: "integer", description: "Largest reply to accept, in bytes (default: 64 MB)" },
  { name: "tlsCiphers", description: "OpenSSL cipher list, for a bank that needs older suites" },
];
