import { leaf } from "@banking-tool/ofx-wire";
import { BankingError, HttpError, UsageError } from "@banking-tool/sdk";
import { message } from "./messages.ts";
import type { Session } from "./session.ts";
import { asBankingError, refusal, statusOf } from "./status.ts";

/** Sends PINCHRQ, and returns only if the bank confirms it. */
export async function changePassword(session: Session, password: string): Promise<void> {
  const { settings, label } = session.login;
  if (settings.signOn === "token") throw new UsageError("no-secret", `${label} signs on with a token, not a password.`);
  const request = message("SIGNON", "PINCH", [leaf("USERID", settings.login), leaf("NEWUSERPASS", password)]);
  const { root, signOn } = await session.converse(settings.url, [request]).catch((error: unknown) => {
    const { kind, message } = asBankingError(error);
    const isUnchanged = kind === "halt" || kind === "setup" || (error instanceof HttpError && !error.sent);
    throw isUnchanged ? error : unconfirmed(message);
  });
  const status = statusOf(root.find(request.replyName));
  // The sign-on beside it may still say that the password must be changed.
  if (status?.action === "proceed") return;
  const isSignedOn = signOn.action === "proceed" || signOn.errorCode === "password-change-required";
  if (status && isSignedOn) throw refusal(status, `the new password of ${label}`);
  if (signOn.action !== "proceed") throw refusal(signOn, label);
  throw unconfirmed(`The bank's reply for ${label} does not mention the new password.`);
}

function unconfirmed(reason: string): BankingError {
  const advice = "If the bank has the new password, store it with `banking-tool user password`.";
  return new BankingError("password-unconfirmed", `${reason} The old password is still stored. ${advice}`);
}
