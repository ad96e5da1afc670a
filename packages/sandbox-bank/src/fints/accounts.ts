import { type Draft, draft, type Segment } from "@banking-tool/fints-wire";
import type { AccountKind, SandboxAccount } from "../ledger/model.ts";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import { Refusal, result, type Work } from "./answer.ts";
import type { Visit } from "./dialogue.ts";
import { BANK, offers, PAYMENT_ORDERS, versionOf } from "./parameters.ts";

/** An account under the names that FinTS gives it. */
export interface ShownAccount {
  account: SandboxAccount;
  number: string;
  subAccount: string;
  iban: string | undefined;
}

const TYPE_CODES: Record<AccountKind, number> = { checking: 1, savings: 10, investment: 30, creditcard: 50 };
const STATEMENTS = ["HKSAL", "HKKAZ", "HKCAZ"];
const LISTS = ["HKCDB", "HKCSB", "HKDBS", "HKIPS", "HKVPP", "HKVPA"];

function shownAccounts({ customer, settings }: Visit): ShownAccount[] {
  const [checking] = customer.accounts;
  return customer.accounts.map((account) => {
    const isShared = settings.sharedIban && account.type === "savings";
    const { number, iban } = (isShared && checking) || account;
    return { account, number, subAccount: isShared ? "05" : "", iban };
  });
}

function ordersFor({ settings, bank }: Visit, { type }: SandboxAccount): string[] {
  const own = {
    checking: ["HKSPA", ...STATEMENTS, ...PAYMENT_ORDERS, ...LISTS],
    savings: ["HKSPA", ...STATEMENTS],
    creditcard: settings.cards === "DKKKU" ? ["DKKKU"] : STATEMENTS,
    investment: ["HKWPD"],
  }[type];
  const offered = offers(settings, bank.settings.historyDays).map(({ order }) => order);
  return [...own, "HKTAB", "HKPAE", "HKPRO"].filter((order) => offered.includes(order)).concat("HKTAN");
}

export function nationalForm({ number, subAccount }: ShownAccount): (string | number)[] {
  return [number, subAccount, ...BANK];
}

export function internationalForm(shown: ShownAccount): (string | number | undefined)[] {
  return [shown.iban, shown.iban && EUROPEAN_INSTITUTION.bic, ...nationalForm(shown)];
}

/** The UPD. They give no BIC. */
export function userParameters(visit: Visit): { version: number; segments: Draft[] } {
  const { login } = visit.customer;
  const { currency, owner } = EUROPEAN_INSTITUTION;
  const segments = shownAccounts(visit).map((shown) => {
    const { type, name } = shown.account;
    const orders = ordersFor(visit, shown.account).map((order) => [order, 1]);
    return draft(
      "HIUPD",
      6,
      nationalForm(shown),
      shown.iban,
      login,
      TYPE_CODES[type],
      currency,
      owner,
      "",
      name,
      "",
      ...orders,
    );
  });
  const version = versionOf(segments);
  return { version, segments: [draft("HIUPA", 4, login, version, 0), ...segments] };
}

export function sepaAccounts(visit: Visit): Work {
  const groups = shownAccounts(visit).map((shown) => [shown.iban !== undefined, ...internationalForm(shown)]);
  return () => (visit.settings.listsSepaAccounts ? result("0020", draft("HISPA", 1, ...groups)) : result("3010"));
}

/** The account in an order's first element. */
export function accountOf(visit: Visit, order: Segment): ShownAccount {
  const isNational =
    ["HKWPD", "DKKKU"].includes(order.type) || (["HKSAL", "HKKAZ"].includes(order.type) && order.version < 7);
  const [iban, bic, number, subAccount = ""] = isNational ? ["", "", ...order.group(1)] : order.group(1);
  const { accountForm } = visit.settings;
  if (iban && (number ? accountForm === "iban-only" : accountForm === "full")) {
    throw new Refusal("9210", { text: "Die Kontoverbindung hat die falsche Form." });
  }
  const found = shownAccounts(visit).find((shown) => {
    if (iban && iban !== shown.iban) return false;
    return number ? number.replace(/^0+/, "") === shown.number && subAccount === shown.subAccount : Boolean(iban);
  });
  if (!found || (bic && bic !== EUROPEAN_INSTITUTION.bic))
    throw new Refusal("9210", { text: "Das Konto ist unbekannt." });
  if (!ordersFor(visit, found.account).includes(order.type)) throw new Refusal("9380");
  return found;
}
