import { aggregate, leaf, type OfxElement, type OfxNode } from "@banking-tool/ofx-wire";
import { type Account, type AccountDetails, BankingError, plainNumber } from "@banking-tool/sdk";
import { wireType } from "../vocabulary.ts";
import type { AccountServices } from "./account-list.ts";
import type { Login } from "./login.ts";

/** OFX names an account in one of three ways, each with statements of its own. */
type Family = "BANK" | "CC" | "INV";

export function familyOf(account: Pick<AccountDetails, "type">): Family {
  if (account.type === "creditcard") return "CC";
  return account.type === "investment" ? "INV" : "BANK";
}

export function numberOf(account: AccountDetails): string {
  return account.accountNumber ?? account.iban ?? "";
}

export function bankCodeOf(login: Login, account: AccountDetails): string | undefined {
  return account.bankCode ?? login.settings.bankCode;
}

/** BANKACCTFROM, CCACCTFROM or INVACCTFROM. Throws when a part of it is not known. */
export function accountFrom(login: Login, account: Account): OfxNode {
  const required = (name: string, value: string | undefined, what: string): OfxNode => {
    if (value) return leaf(name, value);
    throw new BankingError("account-incomplete", `Account ${numberOf(account)} of ${login.label} has no ${what}.`);
  };
  const id = required("ACCTID", numberOf(account), "number. Set one with `banking-tool account edit`");
  const family = familyOf(account);
  const listed = servicesOf(login, account);
  if (family === "CC") return aggregate("CCACCTFROM", [id]);
  if (family === "INV") {
    const broker = login.settings.brokerId ?? listed?.brokerId ?? bankCodeOf(login, account);
    return aggregate("INVACCTFROM", [required("BROKERID", broker, "broker id. Set the user's --broker-id"), id]);
  }
  return aggregate("BANKACCTFROM", [
    required("BANKID", bankCodeOf(login, account), "bank code. Set the user's --bank-code"),
    leaf("BRANCHID", account.settings.branchId),
    id,
    leaf(
      "ACCTTYPE",
      (listed?.type === account.type || !account.type ? listed?.wireType : undefined) ?? wireType(account.type),
    ),
  ]);
}

/** What the account list said about an account. */
export function servicesOf(login: Login, account: AccountDetails): AccountServices | undefined {
  const number = plainNumber(numberOf(account));
  const sameNumber = login.facts.accounts?.filter((listed) => plainNumber(listed.number) === number) ?? [];
  return sameNumber.find((listed) => listed.type === account.type) ?? sameNumber[0];
}

/** What the account list allows. A bank that lists no account for bills has not said which may pay them. */
export function paysBills(login: Login, account: AccountDetails): boolean {
  const listsAny = login.facts.accounts?.some((listed) => listed.paysBills || listed.billsInactive);
  return familyOf(account) === "BANK" && (!listsAny || servicesOf(login, account)?.paysBills !== false);
}

/** The account that a listing or synchronisation is about. */
export function sourceOf(response: OfxElement): OfxElement | undefined {
  return response.children.find((child) => child.name.endsWith("ACCTFROM"));
}

/** Whether an ACCTID names this account. Banks pad numbers, and mask all but their ends. */
export function namesAccount(accountId: string | undefined, account: AccountDetails): boolean {
  const given = plainNumber(accountId ?? "");
  const own = plainNumber(numberOf(account));
  const [, start = "", end] = /^([^X*]*)[X*]{2,}([^X*]{3,})$/.exec(given) ?? [];
  return given === own || (end !== undefined && own.startsWith(start) && own.endsWith(end));
}
