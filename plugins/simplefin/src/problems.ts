import { BankingError, LoginError, oneLine } from "@banking-tool/sdk";
import { type Identity, mayShareConnection } from "./identity.ts";
import { Errors, shaped, type WireProblem } from "./shapes.ts";

const LONGEST_MESSAGE = 500;
const ACCESS_REFUSED = "gen.auth";

/** An error that the server reports beside its data. Without an account or a connection, it concerns all. */
export interface Problem {
  /** Fit to be shown. */
  message: string;
  /** Version 2's code, such as `act.failed`. */
  code?: string;
  accountId?: string;
  connection?: string;
}

interface Named extends Identity {
  name?: string;
  bankName?: string;
}

/** The errors of either version. A server may give one in both forms. */
export function readProblems(json: unknown, accounts: readonly Named[]): Problem[] {
  const { errlist, errors } = shaped(Errors, json);
  const coded = errlist.flatMap((error) => (typeof error === "string" || !error.msg ? [] : error.msg));
  const fresh = errors.filter((error) => typeof error !== "string" || !coded.some((msg) => error.includes(msg)));
  return [...errlist, ...fresh].flatMap((error) =>
    typeof error === "string" ? fromSentence(error, accounts) : fromCoded(error),
  );
}

function fromCoded({ code, msg = "no reason given", conn_id, account_id }: WireProblem): Problem {
  const message = displayable(code ? `${msg} (${code})` : msg);
  return { code, message, accountId: account_id, connection: conn_id && `conn:${conn_id}` };
}

/** Version 1 has only a sentence, which may name a bank or an account. */
function fromSentence(sentence: string, accounts: readonly Named[]): Problem[] {
  const message = displayable(sentence);
  const atNamedBanks = accounts.filter(({ bankName }) => mentions(sentence, bankName));
  const rest = atNamedBanks.reduce((text, { bankName = "" }) => text.replaceAll(bankName, " "), sentence);
  const suspects = atNamedBanks.length > 0 ? atNamedBanks : accounts;
  const named = suspects.filter(({ id, name }) => mentions(rest, name) || (id.length > 3 && mentions(rest, id)));
  if (named.length > 0) return named.map(({ id, connection }) => ({ message, accountId: id, connection }));
  return atNamedBanks.length > 0 ? atNamedBanks.map(({ connection }) => ({ message, connection })) : [{ message }];
}

function mentions(sentence: string, name: string | undefined): boolean {
  const words = (text: string): string => ` ${text.replace(/[^\p{L}\p{N}]+/gu, " ").trim()} `;
  return name !== undefined && words(name).trim() !== "" && words(sentence).includes(words(name));
}

export function displayable(text: string): string {
  return oneLine(text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}...` : text).trim();
}

export function concerns({ accountId, connection }: Problem, account: Identity): boolean {
  return (accountId ?? account.id) === account.id && mayShareConnection(connection, account.connection);
}

/** It names nobody and refuses nothing, so an account's data may be sound all the same. */
export function isVague({ code, accountId, connection }: Problem): boolean {
  return accountId === undefined && connection === undefined && code !== ACCESS_REFUSED;
}

/** Each message once, since every request of a run repeats it. */
export function describeProblems(problems: readonly Problem[]): string {
  const messages = new Set(problems.map(({ message }) => message.replace(/\.$/, "")));
  return `${[...messages].join("; ")}.`;
}

export function accessRefused(user: string, said: string): LoginError {
  const advice = `Create a new set-up token and give it to \`banking-tool user password ${user}\`.`;
  return new LoginError("access-revoked", `SimpleFIN refuses the access of "${user}": ${said} ${advice}`);
}

/** The error for the jobs of an account that has these problems. */
export function errorFor(problems: readonly Problem[], user: string, account: string): BankingError {
  const said = describeProblems(problems);
  if (problems.some(({ code }) => code === ACCESS_REFUSED)) return accessRefused(user, said);
  if (problems.every(isVague)) {
    const message = `SimpleFIN reports an error for "${user}": ${said} What came was kept, but may be incomplete.`;
    return new BankingError("simplefin-error", message);
  }
  if (problems.some(({ accountId }) => accountId !== undefined)) {
    const message = `SimpleFIN reports an error for account ${account}: ${said} The next sync asks for these days again.`;
    return new BankingError("account-error", message);
  }
  const advice = "Repair that connection on the SimpleFIN server's website.";
  const message = `SimpleFIN reports an error for the bank of account ${account}: ${said} ${advice}`;
  return new BankingError("connection-error", message);
}
