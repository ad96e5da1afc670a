import { aggregate, leaf, type OfxElement, type OfxNode, readOfxDay } from "@banking-tool/ofx-wire";
import { compactDay, type Day } from "@banking-tool/sdk";
import type { Customer } from "../customer.ts";
import type { AccountKind, SandboxAccount } from "../ledger/model.ts";
import { INSTITUTION } from "../settings.ts";
import type { Session } from "./session.ts";
import { Refused } from "./status.ts";

const ACCOUNT_TAGS: Record<AccountKind, string> = {
  checking: "BANKACCTFROM",
  savings: "BANKACCTFROM",
  creditcard: "CCACCTFROM",
  investment: "INVACCTFROM",
};

/** At noon, so that a client in any zone sees the same day. */
export function dayLeaf(name: string, day: Day | undefined): OfxNode {
  return leaf(name, day && `${compactDay(day)}120000`);
}

export function readDay(parent: OfxElement | undefined, name: string): Day | undefined {
  const text = parent?.text(name);
  if (text === undefined) return undefined;
  const day = readOfxDay(text);
  if (!day) throw new Refused(2020);
  return day;
}

export function required(parent: OfxElement, name: string): OfxElement {
  const child = parent.child(name);
  if (!child) throw new Refused(2000, `${parent.name} lacks ${name}`);
  return child;
}

export function signedOn({ customer }: Session): Customer {
  if (!customer) throw new Refused(15500);
  return customer;
}

export function accountNode({ type, number }: Pick<SandboxAccount, "type" | "number">): OfxNode {
  const tag = ACCOUNT_TAGS[type];
  return aggregate(tag, [
    tag === "BANKACCTFROM" && leaf("BANKID", INSTITUTION.bankCode),
    tag === "INVACCTFROM" && leaf("BROKERID", INSTITUTION.brokerId),
    leaf("ACCTID", number),
    tag === "BANKACCTFROM" && leaf("ACCTTYPE", type.toUpperCase()),
  ]);
}

/** The customer's account that a request names. Its ACCTTYPE and BROKERID are not held against it. */
export function readAccount(session: Session, parent: OfxElement, unknownCode: number): SandboxAccount {
  const named = parent.children.find((child) => child.name.endsWith("ACCTFROM"));
  const account = signedOn(session).account(named?.text("ACCTID"));
  const isHere = named?.name !== "BANKACCTFROM" || named.text("BANKID") === INSTITUTION.bankCode;
  if (!account || !isHere || ACCOUNT_TAGS[account.type] !== named?.name) throw new Refused(unknownCode);
  return account;
}
