import type { AccountType } from "@banking-tool/sdk";
import { codeAt, type Element, textAt, textsAt } from "./xml/element.ts";

export const ACCOUNT_TYPE_CODES: readonly (readonly [string, AccountType])[] = [
  ["CACC", "checking"],
  ["TRAN", "checking"],
  ["SVGS", "savings"],
  ["CARD", "creditcard"],
  ["MOMA", "moneymarket"],
  ["LOAN", "loan"],
];

const PLACEHOLDER = /^(?:NOT[ _]?PROVIDED|NOT[ _]?AVAILABLE|NO[NT]?[ _]?REF|NONE|NULL|UNKNOWN|N\/A|[0.?/ -]+)$/i;

/** The first reference at the paths that is more than a word for "none". */
export function referenceAt(start: Element | undefined, ...paths: string[]): string | undefined {
  for (const path of paths) {
    const text = textAt(start, path);
    if (text && !PLACEHOLDER.test(text)) return text;
  }
  return undefined;
}

// The common ones of ISO 20022's external codes for returns and statuses.
const MEANINGS = new Map(
  Object.entries({
    AC01: "wrong account number",
    AC04: "account closed",
    AC06: "account blocked",
    AC13: "the debtor's account is a consumer's",
    AG01: "not allowed on this account",
    AM04: "insufficient funds",
    AM05: "duplicate",
    BE05: "wrong creditor id",
    DT01: "invalid date",
    DU01: "the message id was used before",
    FF01: "invalid file format",
    FOCR: "recalled",
    MD01: "no valid mandate",
    MD02: "mandate data missing or wrong",
    MD06: "refund asked for by the debtor",
    MD07: "account holder deceased",
    MS02: "refused by the account holder",
    MS03: "no reason given",
    RC01: "wrong BIC",
    RR04: "regulatory reason",
    SL01: "blocked by the debtor's instructions to their bank",
    TM01: "received after the cut-off time",
  }),
);

/** The code in a `RtrInf` or `StsRsnInf`. */
export function reasonCode(info: Element | undefined): string | undefined {
  return codeAt(info, "Rsn/Cd", "RtrRsn/Cd", "StsRsn/Cd") ?? textAt(info, "Rsn/Prtry", "RtrRsn/Prtry", "StsRsn/Prtry");
}

/** The code with the bank's words, or else with its meaning. */
export function describeReason(info: Element | undefined): string | undefined {
  if (!info) return undefined;
  const code = reasonCode(info);
  const words = textsAt(info, "AddtlInf", "AddtlRtrRsnInf", "AddtlStsRsnInf").join(" ") || MEANINGS.get(code ?? "");
  return code && words ? `${code}: ${words}` : (code ?? words);
}
