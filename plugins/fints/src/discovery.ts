import { type Draft, draft } from "@banking-tool/fints-wire";
import { type Discovery, isBankingError, UsageError } from "@banking-tool/sdk";
import { discoveredAccounts } from "./accounts.ts";
import { SettingNeeded } from "./login.ts";
import { bestOffer } from "./parameters/bank.ts";
import { readSepaAccounts } from "./parameters/user.ts";
import type { Reply } from "./reply.ts";
import type { Session } from "./session.ts";
import { listedMedium, mediaOrder, readMedia } from "./tan/choice.ts";

/** Sets the login up afresh, and lists its accounts. */
export async function discover(session: Session): Promise<Discovery> {
  const { login } = session;
  const { bank, user } = login.known;
  // With version 0 the bank sends its parameters again.
  login.known = {
    ...login.known,
    bank: bank && { ...bank, version: 0 },
    user: user && { ...user, version: 0 },
    tanMedium: undefined,
  };
  try {
    const { method, medium: used } = (await session.open()).credentials ?? {};
    const medium = used && login.settings.tanMedium ? await checkMedium(session, used) : used;
    await fetchSepaAccounts(session);
    const accounts = discoveredAccounts(login);
    const warnings = [...login.warnings, ...[...login.messages.values()].map(({ text }) => `The bank says: ${text}`)];
    if (accounts.length === 0) warnings.push(`The bank lists no account for ${login.label}. Add yours by hand.`);
    if (method?.needsDevice)
      warnings.push(`${method.name} cannot be shown here. Type the start code into your reader.`);
    return {
      accounts,
      warnings,
      settings: { ...(method && { tanMethod: method.code }), ...(medium && { tanMedium: medium }) },
    };
  } catch (error) {
    throw error instanceof SettingNeeded ? new UsageError(error.code, error.message) : error;
  } finally {
    await session.close();
  }
}

/** A login that takes no TAN works with any name, so a wrong one would show only at the first payment. */
async function checkMedium(session: Session, named: string): Promise<string> {
  const { login } = session;
  const order = mediaOrder(login);
  const reply = order && (await askOrWarn(session, order, `The TAN media of ${login.label}`));
  return reply ? listedMedium(login, named, readMedia(reply)) : named;
}

/** The user's parameters have no BICs, and sometimes no IBANs. */
async function fetchSepaAccounts(session: Session): Promise<void> {
  const { login } = session;
  const offer = bestOffer(login.known.bank, "HKSPA", [1, 2, 3]);
  const reply = offer && (await askOrWarn(session, draft("HKSPA", offer.version), `The IBANs of ${login.label}`));
  if (reply) await login.learn({ sepaAccounts: reply.all("HISPA").flatMap(readSepaAccounts) });
}

/** For a list that the login can do without. */
async function askOrWarn(session: Session, order: Draft, subject: string): Promise<Reply | undefined> {
  try {
    return await session.ask(order, subject);
  } catch (error) {
    if (!isBankingError(error) || (error.kind !== "failure" && error.kind !== "person")) throw error;
    session.login.warnings.add(error.message);
    return undefined;
  }
}
