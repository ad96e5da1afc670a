import type { EnableBankingSettings } from "./enable-banking/settings.ts";
import type { FintsSettings } from "./fints/settings.ts";

export type SimpleFinQuirk =
  /** An account's connection is `MX-CON-1`, while errors call it `CON-1`. */
  | "prefixed-connection"
  /** Adds a `gen.api` advisory to the reply for a range of 45 days or more. */
  | "range-advisory"
  /** Leaves out the holdings when asked for balances only. */
  | "no-holdings-with-balances"
  /** A card's available balance is always zero. */
  | "zero-available"
  /** The connection's name is the bank's and the login's; `org_name` is the bank's alone. */
  | "named-connection"
  /** The brokerage account's balance includes its holdings, at the day's prices. */
  | "market-balance";

/** How the bank behaves. Give any of them to `startSandboxBank`, or later to `configure`. */
export interface BankSettings {
  /** How far back statements reach. */
  historyDays: number;
  /** Whether pending card holds are listed when asked for. */
  listsPending: boolean;
  /** Milliseconds that every request takes. */
  latency: number;

  /** Who gets the OFX profile. */
  profile: "anyone" | "customers" | "nobody";
  /** The address that the profile names for its services, in place of the bank's own. */
  profileUrl: string | undefined;
  listsAccounts: boolean;
  /** Answers a request without its cookie with an empty body that sets one. */
  cookieFirst: boolean;

  /** Locks a login after this many wrong passwords in a row. */
  lockAfter: number;
  requiresClientUid: boolean;
  /** USERCRED1 and USERCRED2. */
  extraCredentials: { label: string; value: string }[];
  authToken: string | undefined;
  /** MFA questions, asked until the client shows the ACCESSKEY that right answers earn. */
  challenges: { id: string; question?: string; answer: string }[];

  /** `full` replays history from a token; `lite` only refreshes; `none` does neither. */
  sync: "full" | "lite" | "none";
  /** Answers an old token with LOSTSYNC in place of what happened since. */
  losesHistory: boolean;
  /** Answers a repeated NEWFILEUID with the stored reply. */
  fileRecovery: boolean;
  /** Pays a repeated TRNUID again rather than answering 2019. */
  paysRepeats: boolean;
  /** `instant` pays on the due day; `manual` waits for `settle` or `fail`. */
  settlement: "instant" | "manual";
  /** Takes payments above the available balance rather than answering 10504. */
  overdraft: boolean;

  /** The profile's DFLTDAYSTOPAY for bills. A bill that is due sooner, in processing days, is refused. */
  daysToPay: number;
  /** The profile's PROCDAYSOFF, such as `SATURDAY`. */
  daysOff: string[];
  /** Bills are refused unless the enrolment is `ACTIVE`. */
  billPayStatus: "ACTIVE" | "AVAIL" | "PEND";

  /** The highest SimpleFIN version spoken. */
  simplefinVersion: 1 | 2;
  /** Whether SimpleFIN gives each account's number, in its `extra`. */
  simplefinNumbers: boolean;
  /** The feed has stopped: it shows the accounts as they were on this day. */
  simplefinStaleSince: string | undefined;
  /** The habits that others report of the SimpleFIN Bridge. */
  simplefinQuirks: SimpleFinQuirk[];

  /** These two hold what differs from the defaults. `configure` adds to them. */
  enableBanking: Partial<EnableBankingSettings>;
  fints: Partial<FintsSettings>;
}

export const DEFAULT_SETTINGS: BankSettings = {
  historyDays: 365,
  listsPending: true,
  latency: 0,
  profile: "anyone",
  profileUrl: undefined,
  listsAccounts: true,
  cookieFirst: false,
  lockAfter: Number.POSITIVE_INFINITY,
  requiresClientUid: false,
  extraCredentials: [],
  authToken: undefined,
  challenges: [],
  sync: "full",
  losesHistory: false,
  fileRecovery: false,
  paysRepeats: false,
  settlement: "instant",
  overdraft: false,
  daysToPay: 0,
  daysOff: [],
  billPayStatus: "ACTIVE",
  simplefinVersion: 2,
  simplefinNumbers: false,
  simplefinStaleSince: undefined,
  simplefinQuirks: [],
  enableBanking: {},
  fints: {},
};

export const INSTITUTION = {
  name: "Sandbox Bank",
  org: "Sandbox",
  fid: "1234",
  // A valid check digit, in a range that is given to no bank.
  bankCode: "990000013",
  brokerId: "sandbox.example",
  currency: "USD",
} as const;

/** The same bank as FinTS and Enable Banking show it. */
export const EUROPEAN_INSTITUTION = {
  name: INSTITUTION.name,
  country: "DE",
  // No Bankleitzahl begins with 9.
  bankCode: "99000001",
  bic: "SNDBDEFFXXX",
  currency: "EUR",
  owner: "Dana Demo",
} as const;
