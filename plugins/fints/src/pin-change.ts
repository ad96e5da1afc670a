import { draft, escapeText } from "@banking-tool/fints-wire";
import { BankingError, HttpError, isBankingError } from "@banking-tool/sdk";
import { bestOffer } from "./parameters/bank.ts";
import type { Session } from "./session.ts";

const REFUSALS = ["bank-refused", "not-authorised", "not-supported", "bad-request", "tan-refused", "tan-required"];

/** The dialogue is not ended, since that would send a PIN which may no longer be the right one. */
export async function changePin(session: Session, pin: string): Promise<void> {
  const { login } = session;
  const subject = `The new PIN of ${login.label}`;
  login.host.secrets.conceal(escapeText(pin));
  const dialogue = await session.open();
  if (!bestOffer(login.known.bank, "HKPAE", [1])) {
    await session.close();
    throw new BankingError("not-offered", `${subject}: the bank takes none over FinTS. Change it on its website.`);
  }
  const { message: first } = dialogue.nextPlace(0);
  const reply = await session.ask(draft("HKPAE", 1, pin), subject).catch((error: unknown) => {
    if (!isBankingError(error)) throw error;
    const wasPolled = dialogue.nextPlace(0).message > first + 1;
    const inApp = dialogue.credentials?.method?.isApproval;
    // The old PIN opened the dialogue, so "wrong PIN" is about the new one. A poll may also come after the change.
    if (error.code === "login-refused" && !(inApp && wasPolled))
      throw new BankingError("password-refused", error.message);
    const isUnchanged = REFUSALS.includes(error.code) || (error.kind === "person" && !inApp);
    throw isUnchanged || (error instanceof HttpError && !error.sent && !wasPolled) ? error : unconfirmed(error.message);
  });
  if (!reply.codes.some(({ code, about }) => about && code === "0020"))
    throw unconfirmed(`${subject}: the bank's reply does not confirm the change.`);
}

function unconfirmed(reason: string): BankingError {
  const doubt = "The bank may have the new PIN, or take it once you approve. The old one is still stored.";
  const advice = "Try the new one on the bank's website, and if it works, store it with `banking-tool user password`.";
  return new BankingError("password-unconfirmed", `${reason} ${doubt} ${advice}`);
}
