import { draft, escapeText } from "@banking-tool/fints-wire";
import { BankingError, isBankingError } from "@banking-tool/sdk";
import { bestOffer } from "./parameters/bank.ts";
import { badReply } from "./reply.ts";
import type { Session } from "./session.ts";

/** The dialogue is not ended, since that would send a PIN which may no longer be the right one. */
export async function changePin(session: Session, pin: string): Promise<void> {
  const { login } = session;
  const subject = `The new PIN of ${login.label}`;
  login.host.secrets.conceal(escapeText(pin));
  await session.open();
  if (!bestOffer(login.known.bank, "HKPAE", [1])) {
    await session.close();
    throw new BankingError("not-offered", `${subject}: the bank takes none over FinTS. Change it on its website.`);
  }
  const reply = await session.ask(draft("HKPAE", 1, pin), subject).catch((error: unknown) => {
    // The old PIN opened the dialogue, so "wrong PIN" is about the new one.
    const isAboutNewPin = isBankingError(error) && error.code === "login-refused";
    throw isAboutNewPin ? new BankingError("password-refused", error.message) : error;
  });
  if (!reply.codes.some(({ code, about }) => about && code === "0020"))
    throw badReply(subject, "it does not confirm the change");
}
