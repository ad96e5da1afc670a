import { leaf } from "@banking-tool/ofx-wire";
import type { Discovery } from "@banking-tool/sdk";
import { type ListedAccount, readAccountList } from "./account-list.ts";
import { message } from "./messages.ts";
import { fetchProfile } from "./profile-request.ts";
import { untrustedHosts, urlFor } from "./routes.ts";
import type { Session } from "./session.ts";
import { statementMessage } from "./statement-request.ts";
import { asBankingError, badReply, refusal, statusOf } from "./status.ts";

interface AccountList {
  listed: ListedAccount[];
  warnings: string[];
}

const ADD_BY_HAND = "Add its accounts with `banking-tool account add`.";

// How banks turn down a request that they have no use for, before they look at the password.
const REFUSALS_OF_THE_REQUEST = ["request-refused", "http-status", "bank-unavailable"];
// These may mean the same, or be a refused login in other words.
const VAGUE_REFUSALS = ["bank-error", "bad-reply"];

/** Checks the login and learns the bank's profile and accounts. Only a login that is not shown to work is an error. */
export async function discover(session: Session): Promise<Discovery> {
  const { login } = session;
  const { bankProfile } = login.settings;
  if (bankProfile === "anonymous") await fetchProfile(session, false);
  await signOnAlone(session);
  const { listed, warnings } = await askForAccounts(session).catch((error) => withoutList(session, error));
  if (!session.halt && (bankProfile === "login" || !login.profile))
    await fetchProfile(session, true).catch(asBankingError);
  if (listed.length > 0) await login.remember({ accounts: listed.map(({ services }) => services) });
  const bankName = login.profile?.bankName;
  return {
    accounts: listed.map(({ account }) => ({ ...account, bankName })),
    warnings: [...warnings, ...(await profileWarnings(session))],
  };
}

/**
 * The login is checked with nothing else in the file: were the account list refused without a word on
 * the sign-on, a second request would have to send a password that may be wrong.
 */
async function signOnAlone(session: Session): Promise<void> {
  const { host, settings } = session.login;
  host.progress("Signing on");
  try {
    await session.ask(settings.url, []);
  } catch (error) {
    // Many banks take no empty sign-on. The account list then has to show that the login works.
    if (![...REFUSALS_OF_THE_REQUEST, ...VAGUE_REFUSALS].includes(asBankingError(error).code)) throw error;
  }
}

async function withoutList(session: Session, error: unknown): Promise<AccountList> {
  const { host, settings } = session.login;
  host.signal.throwIfAborted();
  const reason = asBankingError(error);
  const isAboutTheList = session.isSignedOn() && (!session.halt || reason.code === "http-unauthorized");
  if (!isAboutTheList) {
    if (!REFUSALS_OF_THE_REQUEST.includes(reason.code)) throw error;
    // A bank that knows only statements shows its verdict on the login with one, even of no real account.
    const nobody = { id: "", accountNumber: "0", bankCode: settings.bankCode ?? "0", aliases: [], settings: {} };
    await session.ask(settings.url, [statementMessage(session.login, nobody)]);
  }
  return { listed: [], warnings: [`The login works, but there is no account list. ${ADD_BY_HAND} ${reason.message}`] };
}

async function askForAccounts(session: Session): Promise<AccountList> {
  const { login } = session;
  login.host.progress("Asking for the accounts");
  const request = message("SIGNUP", "ACCTINFO", [leaf("DTACCTUP", "19900101")]);
  const { root } = await session.ask(await urlFor(login, "SIGNUP"), [request]);
  const status = statusOf(root.find(request.replyName));
  if (status && status.action !== "proceed") throw refusal(status, `the account list of ${login.label}`);
  const response = root.find("ACCTINFORS");
  if (!response) throw badReply(login.label, "it holds no account list.");
  const listed = readAccountList(response);
  const warnings = listed.length > 0 ? [] : [`The bank lists no account for ${login.label}. ${ADD_BY_HAND}`];
  if (response.find("LOANACCTINFO")) warnings.push("Loan accounts were left out: their statements cannot be fetched.");
  return { listed, warnings };
}

async function profileWarnings({ login }: Session): Promise<string[]> {
  if (!login.profile) {
    const warning =
      "The bank gives no profile. Statements and plain transfers will be tried, and a transfer whose reply is lost " +
      "cannot be looked up. Add any missing account with `banking-tool account add`.";
    return login.settings.bankProfile === "skip" ? [] : [warning];
  }
  const hosts = await untrustedHosts(login);
  return hosts.map(
    (host) =>
      `The bank's profile names another host, ${host}. Requests keep to --url unless you set --trusted-hosts ${host}.`,
  );
}
