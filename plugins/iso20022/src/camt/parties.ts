import { type AccountDetails, type Counterparty, sameAccount, toIban } from "@banking-tool/sdk";
import { ACCOUNT_TYPE_CODES, referenceAt } from "../codes.ts";
import { codeAt, type Element, find, textAt, textsAt } from "../xml/element.ts";

export interface Party {
  name: string | undefined;
  /** Whom the party acts for, as a card processor does for a shop. */
  onBehalfOf: string | undefined;
  counterparty: Counterparty | undefined;
}

const DEBTOR = { party: "Dbtr", ultimate: "UltmtDbtr", account: "DbtrAcct", agent: "RltdAgts/DbtrAgt/FinInstnId" };
const CREDITOR = { party: "Cdtr", ultimate: "UltmtCdtr", account: "CdtrAcct", agent: "RltdAgts/CdtrAgt/FinInstnId" };

/** The account of a statement, from its `Acct`. */
export function readAccount(account: Element | undefined): AccountDetails {
  const bank = find(account, "Svcr/FinInstnId");
  return {
    ...readBankDetails(account, bank),
    name: textAt(account, "Nm"),
    owner: textAt(account, "Ownr/Nm"),
    bankName: textAt(bank, "Nm", "NmAndAdr/Nm"),
    type: ACCOUNT_TYPE_CODES.find(([code]) => code === codeAt(account, "Tp/Cd"))?.[1],
    currency: codeAt(account, "Ccy"),
  };
}

export function readDebtor(details: Element): Party | undefined {
  return readParty(details, DEBTOR);
}

export function readCreditor(details: Element): Party | undefined {
  return readParty(details, CREDITOR);
}

/** The SEPA creditor id. Other ids of a party, such as a tax number, stand in the same place. */
export function readCreditorId(details: Element): string | undefined {
  const creditor = unwrap(find(details, "RltdPties/Cdtr"));
  const id = find(creditor, "Id/PrvtId/Othr") ?? find(creditor, "Id/OrgId/Othr");
  const isSepa = id && (codeAt(id, "SchmeNm/Prtry") === "SEPA" || textAt(details, "Refs/MndtId"));
  return isSepa ? referenceAt(id, "Id") : undefined;
}

/**
 * The side that is not the account's owner. A return should keep the roles of the payment that it
 * brings back, but some banks turn them round, and some always fill the same role.
 */
export function otherSide(
  sides: { debtor: Party | undefined; creditor: Party | undefined; isDebit: boolean; isReturn: boolean },
  own: AccountDetails,
): Party | undefined {
  const { debtor, creditor, isDebit, isReturn } = sides;
  const [expected, opposite] = isDebit === isReturn ? [debtor, creditor] : [creditor, debtor];
  if (!opposite || (expected && !hasAccount(expected, own))) return expected;
  if (hasAccount(opposite, own)) return expected;
  const hasAnotherIban = Boolean(own.iban && opposite.counterparty?.iban);
  return hasAnotherIban || (isReturn && opposite.name !== own.owner) ? opposite : expected;
}

function hasAccount({ counterparty }: Party, account: AccountDetails): boolean {
  return counterparty !== undefined && sameAccount(counterparty, account);
}

function readParty(details: Element, role: typeof DEBTOR): Party | undefined {
  const parties = find(details, "RltdPties");
  const party = unwrap(find(parties, role.party));
  const account = find(parties, role.account);
  const bank = find(details, role.agent);
  const ultimate = textAt(unwrap(find(parties, role.ultimate)), "Nm");
  const name = textAt(party, "Nm") ?? ultimate ?? textAt(account, "Nm");
  const onBehalfOf = ultimate === name ? undefined : ultimate;
  const address = readAddress(find(party, "PstlAdr"));
  const counterparty = account || bank || address ? { ...readBankDetails(account, bank), address } : {};
  const isKnown = Object.values(counterparty).some(Boolean);
  return name || isKnown ? { name, onBehalfOf, counterparty: isKnown ? counterparty : undefined } : undefined;
}

/** From version 7, a party lies one level deeper, and may be a bank. */
function unwrap(party: Element | undefined): Element | undefined {
  return find(party, "Pty") ?? find(party, "Agt/FinInstnId") ?? party;
}

function readBankDetails(account: Element | undefined, bank: Element | undefined): Counterparty {
  const number = referenceAt(account, "Id/Othr/Id", "Id/PrtryAcct/Id", "Id/BBAN", "Id/UPIC");
  const iban = codeAt(account, "Id/IBAN")?.replace(/\s/g, "") ?? toIban(number ?? "");
  return {
    iban,
    accountNumber: iban ? undefined : number,
    bic: referenceAt(bank, "BICFI", "BIC")?.toUpperCase(),
    bankCode: referenceAt(bank, "ClrSysMmbId/MmbId", "ClrSysMmbId/Id"),
  };
}

function readAddress(address: Element | undefined): string | undefined {
  if (!address) return undefined;
  const street = textsAt(address, "StrtNm", "BldgNb").join(" ");
  const town = textsAt(address, "PstCd", "TwnNm").join(" ");
  return [street, town, ...textsAt(address, "AdrLine", "Ctry")].filter(Boolean).join("\n") || undefined;
}
