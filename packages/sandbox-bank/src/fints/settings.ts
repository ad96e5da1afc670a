export type TanKind = "app" | "sms" | "chip" | "flicker" | "photo" | "qr";

/** How the bank behaves over FinTS. */
export interface FintsSettings {
  /** The TAN methods that users have. With none, the bank has only an old one that it never asks for. */
  tanMethods: TanKind[];
  /** With any, a request for a TAN must name one of them. */
  tanMedia: string[];
  /** What takes a TAN. `old-statements` are those that reach back more than 90 days. */
  tanFor: ("synchronisation" | "login" | "statements" | "old-statements" | "payments")[];
  /** What the customer does in the app: approve by this poll (0 is at once), decline, or nothing until `approve`. */
  approval: number | "declined" | "never";
  /** Seconds that a client must wait before each poll. */
  pollWait: number;
  maxPolls: number;
  automaticPolling: boolean;
  /** Says that statements take no TAN, and then answers 9075 unless one is asked for. */
  hidesTanNeed: boolean;
  /** Answers a statement's TAN without the statement, which must then be asked for again. */
  confirmsTanOnly: boolean;
  /** Gives its parameters and the accounts only with the answer to the login's TAN. */
  parametersAfterTan: boolean;
  /** Gives its parameters only in an anonymous dialogue. */
  anonymousParameters: boolean;

  /** The product ids that are registered. By default all are. */
  products: string[] | undefined;
  /** Warns with 3938, beside a success code, that the login is locked. */
  locked: boolean;
  /** Announces with 3072 that the login has this new name. */
  newLogin: string | undefined;
  /** A message to the customer at each login. */
  notice: string | undefined;
  /** Names this address for itself. */
  otherAddress: string | undefined;
  /** Leaves the wrapper off its replies. */
  bareReplies: boolean;

  /** False answers the request for IBANs and BICs with 3010. */
  listsSepaAccounts: boolean;
  /** Shows the savings account as a sub-account of checking, with the same number and IBAN. */
  sharedIban: boolean;
  /** Whether an account given by IBAN must have its number too, or must not. */
  accountForm: "either" | "full" | "iban-only";
  /** The CAMT version of its statements, whichever was asked for. `none` leaves only MT940. */
  camt: "asked" | "02" | "08" | "none";
  /** Whether card rows come by DKKKU, or as statements like any other. */
  cards: "DKKKU" | "statements";
  /** The most rows on a page. */
  pageSize: number;
  /** Puts a page without data second, or gives the same mark for ever. */
  paging: "plain" | "empty-page" | "repeated-mark";
  /** Gives no more than the last 90 days, and says so with 3997. */
  cutsRange: boolean;
  /** Writes MT940 and its messages in UTF-8, not Latin-1. */
  utf8: boolean;

  /** The pain formats that it announces and takes, in its own spelling. */
  painFormats: string[];
  /**
   * How payees are checked. `immediate` answers at once, with a challenge on a match; `confirmed` wants
   * the order again even then; `polled` and `stepwise` make the client wait for a report;
   * `unconfirmed` needs no confirmation (3091), and starts the challenge whatever the result.
   */
  payeeCheck: "none" | "immediate" | "confirmed" | "polled" | "stepwise" | "unconfirmed";
  /** Refuses a transfer without the check (9076). Otherwise a client from before it existed can still pay. */
  requiresPayeeCheck: boolean;
  /** Account holders' names by IBAN. An empty one cannot be checked. Any other IBAN matches every name. */
  payees: Record<string, string>;
  /** Leaves instant payments undecided with 3045, until they are asked after. */
  instantUndecided: boolean;
  /** Whether it keeps a record of its answers (HKPRO). */
  statusProtocol: boolean;
}

export const DEFAULT_FINTS_SETTINGS: FintsSettings = {
  tanMethods: ["app"],
  tanMedia: [],
  tanFor: ["payments"],
  approval: 1,
  pollWait: 1,
  maxPolls: 60,
  automaticPolling: true,
  hidesTanNeed: false,
  confirmsTanOnly: false,
  parametersAfterTan: false,
  anonymousParameters: false,
  products: undefined,
  locked: false,
  newLogin: undefined,
  notice: undefined,
  otherAddress: undefined,
  bareReplies: false,
  listsSepaAccounts: true,
  sharedIban: false,
  accountForm: "either",
  camt: "asked",
  cards: "DKKKU",
  pageSize: 500,
  paging: "plain",
  cutsRange: false,
  utf8: false,
  painFormats: ["001.001.03", "001.001.09", "008.001.02", "008.001.08"].map((version) => isoName(`pain.${version}`)),
  payeeCheck: "confirmed",
  requiresPayeeCheck: false,
  payees: {},
  instantUndecided: false,
  statusProtocol: true,
};

/** The TAN that is always right. */
export const SANDBOX_TAN = "123456";

/** Statements within so many days take no TAN at most banks. */
export const RECENT_DAYS = 90;

export function isoName(format: string): string {
  return `urn:iso:std:iso:20022:tech:xsd:${format}`;
}
