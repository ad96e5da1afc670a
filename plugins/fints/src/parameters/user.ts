import { readCount, type Segment } from "@banking-tool/fints-wire";
import { bankText } from "../bank-text.ts";

/** What names an account in an order. */
export type AccountId = { number?: string; subAccount?: string; bankCode?: string; iban?: string; bic?: string };

export type ListedAccount = AccountId & {
  /** From 1 to 99; tens tell the kind. */
  typeCode?: number;
  currency?: string;
  owner?: string;
  product?: string;
  orders: string[];
};

/** The user's parameters (UPD). */
export type UserParameters = {
  version: number;
  /** An order that an account does not list is not allowed for it. */
  isComplete: boolean;
  accounts: ListedAccount[];
};

/** Undefined when the segments list no account. */
export function readUserParameters(segments: readonly Segment[]): UserParameters | undefined {
  const head = segments.find(({ type }) => type === "HIUPA");
  const listed = segments.filter(({ type }) => type === "HIUPD").map(readAccount);
  const accounts = listed.filter(({ number, iban }) => number || iban);
  if (!head || accounts.length === 0) return undefined;
  return { version: readCount(head.text(2)) ?? 0, isComplete: head.text(3) === "0", accounts };
}

function readAccount(segment: Segment): ListedAccount {
  // Version 5 added the type, and version 6 the IBAN.
  const currency = Math.min(Math.max(segment.version, 4), 6) - 1;
  const text = (offset: number): string => bankText(segment.text(currency + offset));
  return {
    number: segment.text(1, 1),
    subAccount: segment.text(1, 2),
    bankCode: segment.text(1, 4),
    iban: segment.version >= 6 ? segment.text(2) : undefined,
    typeCode: segment.version >= 5 ? readCount(segment.text(currency - 1)) : undefined,
    currency: /^[A-Z]{3}$/.exec(text(0))?.[0],
    owner: `${text(1)} ${text(2)}`.trim() || undefined,
    product: text(3) || undefined,
    orders: segment.groupsFrom(currency + 5).flatMap(([order = ""]) => (/^[A-Z]{5}$/.test(order) ? order : [])),
  };
}

/** The accounts of HISPA that have an IBAN. */
export function readSepaAccounts(segment: Segment): AccountId[] {
  return segment.groupsFrom(1).flatMap((fields) => {
    const [, iban, bic, number, subAccount, , bankCode] = fields.map((field) => field || undefined);
    return iban ? { iban, bic, number, subAccount, bankCode } : [];
  });
}
