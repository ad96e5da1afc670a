import type { Group } from "@banking-tool/gwen-db";
import { field } from "@banking-tool/gwen-db";
import { type AccountType, type DiscoveredAccount, detailsOf, quote, toIban } from "@banking-tool/sdk";

export interface TranslatedAccount {
  account: DiscoveredAccount;
  uniqueId: number | undefined;
  /** What has no counterpart, or had to change. */
  notes: string[];
}

// By what AqBanking asks the bank for. It asks for the other types as checking, as we do for no type.
const OFX_TYPES = new Map<string | undefined, AccountType>([
  ["1", "creditline"],
  ["2", "creditcard"],
  ["3", "checking"],
  ["4", "savings"],
  ["5", "investment"],
  ["7", "moneymarket"],
]);

const FINTS_TYPES = new Map<string | undefined, AccountType>([...OFX_TYPES, ["1", "checking"], ["8", "loan"]]);

const DOMAIN = /\.[a-z]{2,}$/i;

export function translateAccount(account: Group, user: Group, provider: "ofx" | "fints"): TranslatedAccount {
  const notes: string[] = [];
  const checked = (name: string, check: (text: string) => string | undefined): string | undefined => {
    const text = field(account, name);
    const value = text && check(text);
    if (text && !value) notes.push(`Its ${name} ${quote(text)} is left out.`);
    return value;
  };
  const bankCode = field(account, "bankCode");
  let type = (provider === "ofx" ? OFX_TYPES : FINTS_TYPES).get(field(account, "accountType"));
  // AqBanking files a broker's account as a money market account, with the broker's id as its bank code.
  if (
    type === "moneymarket" &&
    bankCode &&
    (DOMAIN.test(bankCode) || bankCode === field(user, "data/backend/brokerId"))
  ) {
    type = "investment";
    notes.push(`It becomes an investment account, since ${bankCode} is a broker's id.`);
  }
  const details = detailsOf({
    accountNumber: field(account, "accountNumber"),
    bankCode,
    iban: checked("iban", toIban),
    bic: field(account, "bic"),
    name: field(account, "accountName"),
    // Where it knows no name, AqBanking repeats the code.
    bankName: [field(account, "bankName"), field(user, "data/backend/bankName")].find(
      (name) => name && name !== bankCode,
    ),
    owner: field(account, "ownerName"),
    type,
    currency: checked("currency", (code) => (/^[a-z]{3}$/i.test(code) ? code.toUpperCase() : undefined)),
  });
  const uniqueId = Number(/^[1-9]\d{0,8}$/.exec(field(account, "uniqueId") ?? "")?.[0]) || undefined;
  const subAccount = field(account, "subAccountId");
  if (provider === "fints")
    return { account: subAccount ? { ...details, settings: { subAccount } } : details, uniqueId, notes };
  if (subAccount) notes.push(`Its sub-account id ${quote(subAccount)} has no counterpart.`);
  const branchId = field(account, "branchId");
  return { account: branchId ? { ...details, settings: { branchId } } : details, uniqueId, notes };
}
