import { createHash } from "node:crypto";
import { aggregate, leaf, type OfxElement, type OfxNode, writeOfxDateTime } from "@banking-tool/ofx-wire";
import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import { type BankSettings, INSTITUTION } from "../settings.ts";
import { required } from "./fields.ts";
import type { Session } from "./session.ts";
import { Refused, type Status, statusNode } from "./status.ts";

const ANONYMOUS = "anonymous".padEnd(32, "0");
export const CHALLENGE_NEEDED = 3000;

export interface SignOn {
  code: number;
  customer?: Customer;
  accessKey?: string;
}

export function loginOf(request: OfxElement): string | undefined {
  const login = request.text("USERID");
  return login === ANONYMOUS ? undefined : login;
}

export function signOn(bank: Bank, request: OfxElement): SignOn {
  const institution = request.child("FI");
  if (institution?.text("ORG") !== INSTITUTION.org || institution.text("FID") !== INSTITUTION.fid) {
    return { code: 13504 };
  }
  if (request.text("USERID") === ANONYMOUS) return { code: 0 };
  const customer = bank.customers.get(request.text("USERID") ?? "");
  if (!customer) return { code: 15500 };
  const { settings } = bank;
  const code =
    passwordCode(settings, customer, request) ||
    deviceCode(settings, request) ||
    challengeCode(settings, customer, request);
  if (code !== 0 && code !== CHALLENGE_NEEDED) customer.failedSignOns++;
  if (code !== 0) return { code };
  const hasAnswered = settings.challenges.length > 0 && request.text("ACCESSKEY") !== accessKeyOf(settings, customer);
  return { code, customer, accessKey: hasAnswered ? accessKeyOf(settings, customer) : undefined };
}

function passwordCode(settings: BankSettings, customer: Customer, request: OfxElement): number {
  if (customer.wrongPasswordsInRow >= settings.lockAfter) return 15502;
  const isRight =
    request.text("USERPASS") === customer.password &&
    settings.extraCredentials.every(({ value }, index) => request.text(`USERCRED${index + 1}`) === value);
  customer.wrongPasswordsInRow = isRight ? 0 : customer.wrongPasswordsInRow + 1;
  return isRight ? 0 : 15500;
}

function deviceCode({ requiresClientUid, authToken }: BankSettings, request: OfxElement): number {
  if (requiresClientUid && !request.text("CLIENTUID")) return 15510;
  if (!authToken || request.text("AUTHTOKEN") === authToken) return 0;
  return request.text("AUTHTOKEN") ? 15513 : 15512;
}

function challengeCode(settings: BankSettings, customer: Customer, request: OfxElement): number {
  if (settings.challenges.length === 0 || request.text("ACCESSKEY") === accessKeyOf(settings, customer)) return 0;
  // Clients disagree on the answer's tag.
  const given = request.findAll(/^MFACHALLENGEA(NSWER)?$/);
  if (given.length === 0) return CHALLENGE_NEEDED;
  const answers = new Map(given.map((answer) => [answer.text("MFAPHRASEID"), answer.text("MFAPHRASEA")]));
  return settings.challenges.every(({ id, answer }) => answers.get(id) === answer) ? 0 : 3001;
}

/** New questions make an earlier key worthless. */
function accessKeyOf({ challenges }: BankSettings, { login }: Customer): string {
  const basis = JSON.stringify([login, challenges]);
  return createHash("sha256").update(basis).digest("hex").slice(0, 32);
}

export function challengeReply({ challenges }: BankSettings): OfxNode {
  const questions = challenges.map(({ id, question }) =>
    aggregate("MFACHALLENGE", [leaf("MFAPHRASEID", id), leaf("MFAPHRASELABEL", question)]),
  );
  return aggregate("MFACHALLENGERS", questions);
}

export function passwordChangeReply({ customer }: Session, wrapper: OfxElement): OfxNode {
  const request = required(wrapper, "PINCHRQ");
  const password = request.text("NEWUSERPASS");
  if (!customer || request.text("USERID") !== customer.login) throw new Refused(15503);
  if (!password || password === customer.password) throw new Refused(15503, "Choose another password");
  customer.password = password;
  return aggregate("PINCHRS", [leaf("USERID", customer.login)]);
}

export function signOnReply(bank: Bank, status: Status, accessKey?: string): OfxNode {
  return aggregate("SONRS", [
    statusNode(status),
    leaf("DTSERVER", writeOfxDateTime(bank.now(), { milliseconds: true, zone: true })),
    leaf("LANGUAGE", "ENG"),
    aggregate("FI", [leaf("ORG", INSTITUTION.org), leaf("FID", INSTITUTION.fid)]),
    leaf("ACCESSKEY", accessKey),
  ]);
}
