import { BankingError, LoginError, oneLine } from "@banking-tool/sdk";
import { type Identity, mayShareConnection } from "./identity.ts";
import { Errors, parseWith, type WireError } from "./schemas.ts";

const LONGEST_MESSAGE = 500;
const ACCESS_REFUSED = "gen.auth";

/** An error that the server reports beside its data. Without an account or a connection, it concerns all. */
export interface ServerError {
  /** Fit to be shown. */
  message: string;
  /** Version 2's code, such as `act.failed`. */
  code?: string;
  accountId?: string;
  connection?: string;
  /** Present when the error is about a bank's connection. */
  bankName?: string;
}

export interface NamedAccount extends Identity {
  name?: string;
  bankName?: string;
}

/** The errors of either version. A server may give one in both forms. `bankNames` are by connection id. */
export function readServerErrors(
  json: unknown,
  accounts: readonly NamedAccount[],
  bankNames: ReadonlyMap<string | undefined, string | undefined>,
): ServerError[] {
  const { errlist, errors } = parseWith(Errors, json);
  const coded = errlist.flatMap((error) => (typeof error === "string" || !error.msg ? [] : error.msg));
  const fresh = errors.filter((error) => typeof error !== "string" || !coded.some((msg) => error.includes(msg)));
  return [...errlist, ...fresh].flatMap((error) =>
    typeof error === "string"
      ? fromSentence(error, accounts)
      : fromCoded(error, accounts, bankNames.get(error.conn_id)),
  );
}

/** An error about a connection that no account has concerns them all: it must not pass unheard. */
function fromCoded(wire: WireError, accounts: readonly NamedAccount[], listedBank?: string): ServerError[] {
  const { code, msg = "no reason given", conn_id, account_id } = wire;
  const message = displayable(code ? `${msg} (${code})` : msg);
  if (account_id !== undefined) {
    const sameId = withId(accounts, account_id, ({ id }) => id);
    const there = conn_id === undefined ? [] : withId(accounts, conn_id, connectionId);
    const named = there.length > 0 ? sameId.filter((account) => there.includes(account)) : sameId;
    if (named.length === 0) return [{ code, message, accountId: account_id, connection: conn_id && `conn:${conn_id}` }];
    return named.map(({ id, connection }) => ({ code, message, accountId: id, connection }));
  }
  if (conn_id === undefined && !code?.startsWith("con")) return [{ code, message }];
  const byId = conn_id === undefined ? [] : withId(accounts, conn_id, connectionId);
  const byName = accounts.filter(({ bankName }) => bankName && (bankName === listedBank || mentions(msg, bankName)));
  const named = byId.length > 0 ? byId : byName;
  if (named.length > 0) return named.map(({ connection, bankName }) => ({ code, message, connection, bankName }));
  return [{ code, message, bankName: displayable(listedBank ?? `the connection ${conn_id ?? "to a bank"}`) }];
}

function connectionId({ connection }: Identity): string | undefined {
  return connection?.startsWith("conn:") ? connection.slice("conn:".length) : undefined;
}

/** The Bridge puts a prefix, such as `MX-`, on the ids in its accounts and not on those in its errors. */
function withId(
  accounts: readonly NamedAccount[],
  wanted: string,
  idOf: (account: NamedAccount) => string | undefined,
): NamedAccount[] {
  const exact = accounts.filter((account) => idOf(account) === wanted);
  return exact.length > 0 ? exact : accounts.filter((account) => idOf(account)?.endsWith(`-${wanted}`));
}

/** Unless it says that the range was cut, `gen.api` is advice. Version 1 gives the same sentence without a code. */
export function isAdvisory({ code, message }: ServerError): boolean {
  const isAboutUse = code === undefined ? /\brecommended range\b/i.test(message) : code === "gen.api";
  return isAboutUse && !/(?<!\bbe )\b(capped|truncated|incomplete)\b/i.test(message);
}

/** Version 1 has only a sentence, which may name a bank or an account. */
function fromSentence(sentence: string, accounts: readonly NamedAccount[]): ServerError[] {
  const message = displayable(sentence);
  const atNamedBanks = accounts.filter(({ bankName }) => mentions(sentence, bankName));
  const rest = atNamedBanks.reduce((text, { bankName = "" }) => text.replaceAll(bankName, " "), sentence);
  const candidates = atNamedBanks.length > 0 ? atNamedBanks : accounts;
  const named = candidates.filter(({ id, name }) => mentions(rest, name) || (id.length > 3 && mentions(rest, id)));
  if (named.length > 0) return named.map(({ id, connection }) => ({ message, accountId: id, connection }));
  return atNamedBanks.length > 0
    ? atNamedBanks.map(({ connection, bankName }) => ({ message, connection, bankName }))
    : [{ message }];
}

function mentions(sentence: string, name: string | undefined): boolean {
  const words = (text: string): string => ` ${text.replace(/[^\p{L}\p{N}]+/gu, " ").trim()} `;
  return name !== undefined && words(name).trim() !== "" && words(sentence).includes(words(name));
}

export function displayable(text: string): string {
  return oneLine(text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}...` : text).trim();
}

export function concerns({ accountId, connection }: ServerError, account: Identity): boolean {
  return (accountId ?? account.id) === account.id && mayShareConnection(connection, account.connection);
}

/** It names nobody and refuses nothing, so an account's data may be sound all the same. */
export function isGeneral({ code, accountId, connection, bankName }: ServerError): boolean {
  return (accountId ?? connection ?? bankName) === undefined && code !== ACCESS_REFUSED;
}

/** Each message once, since every request of a run repeats it. */
export function describeErrors(errors: readonly ServerError[]): string {
  const messages = new Set(errors.map(({ message }) => message.replace(/\.$/, "")));
  return `${[...messages].join("; ")}.`;
}

export function accessRefused(user: string, said: string): LoginError {
  const advice = `Create a new set-up token and give it to \`banking-tool user password ${user}\`.`;
  return new LoginError("access-revoked", `SimpleFIN refuses the access of "${user}": ${said} ${advice}`);
}

/** The error for the jobs of an account that has these errors. */
export function errorFor(errors: readonly ServerError[], user: string, account: string): BankingError {
  const said = describeErrors(errors);
  if (errors.some(({ code }) => code === ACCESS_REFUSED)) return accessRefused(user, said);
  if (errors.every(isGeneral)) {
    const message = `SimpleFIN reports an error for "${user}": ${said} What came was kept, but may be incomplete.`;
    return new BankingError("simplefin-error", message);
  }
  if (errors.some(({ accountId }) => accountId !== undefined)) {
    const message = `SimpleFIN reports an error for account ${account}: ${said} The next sync asks for these days again.`;
    return new BankingError("account-error", message);
  }
  const advice = "Repair that connection on the SimpleFIN server's website.";
  const bank = errors.find(({ bankName }) => bankName)?.bankName ?? `the bank of account ${account}`;
  const message = `SimpleFIN reports an error for ${bank}: ${said} ${advice}`;
  return new BankingError("connection-error", message);
}
