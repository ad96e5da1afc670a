import { draft } from "@banking-tool/fints-wire";
import { type Discovery, isBankingError, UsageError } from "@banking-tool/sdk";
import { discoveredAccounts } from "./accounts.ts";
import { SettingNeeded } from "./login.ts";
import { bestOffer } from "./parameters/bank.ts";
import { readSepaAccounts } from "./parameters/user.ts";
import type { Session } from "./session.ts";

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
    const { method, medium } = (await session.open()).credentials ?? {};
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

/** The user's parameters have no BICs, and sometimes no IBANs. */
async function fetchSepaAccounts(session: Session): Promise<void> {
  const { login } = session;
  const offer = bestOffer(login.known.bank, "HKSPA", [1, 2, 3]);
  if (!offer) return;
  try {
    const reply = await session.ask(draft("HKSPA", offer.version), `The IBANs of ${login.label}`);
    await login.learn({ sepaAccounts: reply.all("HISPA").flatMap(readSepaAccounts) });
  } catch (error) {
    if (!isBankingError(error) || (error.kind !== "failure" && error.kind !== "person")) throw error;
    login.warnings.add(error.message);
  }
}
