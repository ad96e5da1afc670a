import { BankingError, type ErrorCode, LoginError, PassingError } from "@banking-tool/sdk";

/** One thing that the bank says about a message or one of its segments. */
export interface ReturnCode {
  /** Four digits. The first is 0 for success, 1 for a note, 3 for a warning and 9 for an error. */
  code: string;
  text: string;
  parameters: string[];
  /** The type of the segment that it answers. Absent when it is about the whole message. */
  about?: string;
}

/**
 * - `proceed`: steers the dialogue, or needs no notice.
 * - `tell`: is passed on as a warning.
 * - `halt`: stops the login until a person acts.
 * - `later`: the bank did nothing, and may do it later.
 * - `refused`: the bank did nothing.
 * - `malformed`: the bank did nothing, since it could not read the message.
 * - `unclear`: an error that leaves open what the bank did.
 */
export type Action = "proceed" | "tell" | "halt" | "later" | "refused" | "malformed" | "unclear";

interface Meaning {
  action: Action;
  meaning: string;
  /** The code of the error that it becomes. */
  error?: ErrorCode;
}

const proceed = (meaning: string): Meaning => ({ action: "proceed", meaning });
const tell = (meaning: string): Meaning => ({ action: "tell", meaning });
const fail = (action: Action, error: ErrorCode, meaning: string): Meaning => ({ action, error, meaning });

const LOCKED = fail("halt", "login-locked", "The login is locked. Have the bank unlock it");
const WRONG_PIN = fail(
  "halt",
  "login-refused",
  "The PIN or the user id is wrong. A few more tries will lock the login",
);
const NOT_ALLOWED = fail("refused", "not-authorised", "This login is not allowed to do that");
const OUTDATED = fail("refused", "not-supported", "The bank no longer takes this version or TAN method");
const UNAVAILABLE = fail("later", "bank-unavailable", "The bank's system is not available");
const MALFORMED = fail(
  "malformed",
  "bad-request",
  "The bank cannot read the message, which may be a fault of this program",
);
const NEW_PARAMETERS = proceed("New parameters follow");

export const MEANINGS: Readonly<Record<string, Meaning>> = {
  "0010": proceed("Received"),
  "0020": proceed("Carried out"),
  "0025": proceed("The payee's name matches"),
  "0030": proceed("A TAN is needed"),
  "0100": proceed("The dialogue has ended"),
  "0900": proceed("The TAN is right"),
  "0901": proceed("The PIN is right"),
  "1040": NEW_PARAMETERS,
  "1050": NEW_PARAMETERS,
  "3010": proceed("There are no entries"),
  "3020": tell("The BIC is out of date"),
  "3040": proceed("Another page follows"),
  "3045": proceed("The instant payment is not decided yet"),
  "3046": tell("Check the account's transactions"),
  "3050": NEW_PARAMETERS,
  "3060": proceed("There are warnings"),
  "3070": proceed("Received under a reference"),
  "3072": proceed("The login has a new user id"),
  "3075": proceed("Logins will need a TAN"),
  "3076": proceed("No TAN is needed"),
  "3090": proceed("Look at the payee check"),
  "3091": proceed("The payee check needs no confirmation"),
  "3092": proceed("Payees will have to be checked"),
  "3093": proceed("The payee check is not finished"),
  "3094": proceed("The payee check is finished"),
  "3095": proceed("The payee check has no result"),
  "3270": tell("The instant payment became an ordinary transfer"),
  "3905": proceed("No challenge was made"),
  "3920": proceed("These are the user's TAN methods"),
  "3931": LOCKED,
  "3938": LOCKED,
  "3945": proceed("The payee check comes before the TAN"),
  "3955": proceed("Approve it in the app"),
  "3956": proceed("It is not approved yet"),
  "3957": proceed("It is not approved yet"),
  "3958": tell("The app does not support this TAN method"),
  "3997": tell("The bank did only part of what was asked"),
  "9000": fail("unclear", "outcome-unknown", "The bank does not know what became of it"),
  "9010": fail("refused", "bank-refused", "The bank cannot process it"),
  "9040": fail("halt", "login-refused", "The bank did not accept the authentication"),
  "9050": fail("unclear", "bank-error", "The bank found an error"),
  "9075": fail("refused", "tan-required", "The bank wants a TAN for it"),
  "9076": fail("refused", "payee-check-required", "The bank wants a payee check that it has not announced"),
  "9078": fail(
    "halt",
    "product-not-registered",
    "The bank does not know the product id. A new one can take weeks to reach it",
  ),
  "9180": OUTDATED,
  "9185": OUTDATED,
  "9210": fail("refused", "bank-refused", "The bank refuses its content"),
  "9230": fail("refused", "insufficient-funds", "The account does not cover it"),
  "9250": fail("later", "bank-unavailable", "The payee check is not available"),
  "9255": fail("refused", "limit-reached", "It is above the limit for instant payments"),
  "9311": UNAVAILABLE,
  "9340": WRONG_PIN,
  "9360": fail("halt", "login-locked", "The TAN method is locked, or soon will be"),
  "9361": OUTDATED,
  "9370": NOT_ALLOWED,
  "9380": NOT_ALLOWED,
  "9390": fail(
    "unclear",
    "duplicate-order",
    "The bank has had this order before, and may have carried out the first one",
  ),
  "9391": fail("refused", "client-unknown", "The bank no longer knows this installation"),
  "9800": fail("unclear", "dialogue-ended", "The bank broke off the dialogue"),
  "9910": WRONG_PIN,
  "9930": LOCKED,
  "9931": LOCKED,
  "9933": LOCKED,
  "9941": fail("refused", "tan-refused", "The TAN is wrong"),
  "9942": WRONG_PIN,
  "9943": fail("refused", "tan-refused", "The TAN has been used before"),
  "9951": fail("refused", "tan-expired", "The TAN has expired"),
  "9955": fail("refused", "tan-required", "The bank does not take this TAN method here"),
  "9959": fail("later", "bank-unavailable", "The bank could not send the TAN"),
};

/** Sent beside the code that names the cause, least telling last. */
const GENERAL = ["9340", "9010", "9800", "9050"];

export function meaningOf({ code }: Pick<ReturnCode, "code">): Meaning {
  const known = MEANINGS[code];
  if (known) return known;
  if (code >= "9110" && code <= "9170") return MALFORMED;
  if (code.startsWith("9")) return fail("refused", "bank-refused", "The bank refuses it");
  return code.startsWith("0") ? proceed("Success") : tell("The bank has a remark");
}

/** The code that best says what went wrong, if anything did. */
export function mainError(codes: readonly ReturnCode[]): ReturnCode | undefined {
  const rank = (said: ReturnCode): number => {
    if (GENERAL.includes(said.code)) return 3 + GENERAL.indexOf(said.code);
    const { action } = meaningOf(said);
    return action === "halt" ? 0 : action === "unclear" ? 1 : 2;
  };
  return codes.filter((said) => meaningOf(said).error).sort((a, b) => rank(a) - rank(b))[0];
}

/** Its meaning, with the bank's own words. */
export function explain(said: ReturnCode): string {
  return `${meaningOf(said).meaning} (${said.code}${said.text && `: ${said.text}`}).`;
}

/** `subject` names what was asked for, such as `The balance of account 1`. */
export function errorFor(said: ReturnCode, subject: string): BankingError {
  const { action, error = "bank-refused" } = meaningOf(said);
  const message = `${subject}: ${explain(said)}`;
  if (action === "halt") return new LoginError(error, message);
  return action === "later" ? new PassingError(error, message) : new BankingError(error, message);
}

/** Any error at login may be about the PIN, unless it is known not to be. */
export function loginErrorFor(said: ReturnCode, all: readonly ReturnCode[], subject: string): BankingError {
  const error = errorFor(said, subject);
  const isHarmless =
    ["later", "malformed"].includes(meaningOf(said).action) && !all.some(({ code }) => code === "9340");
  return error.kind === "halt" || isHarmless ? error : new LoginError("login-refused", error.message);
}
