import type { Account, Capability, JobLimits, JobType } from "@banking-tool/sdk";
import { MEMO_LENGTH } from "../vocabulary.ts";
import { familyOf, paysBills, servicesOf } from "./account-ids.ts";
import type { Login } from "./login.ts";
import { standingOrderKinds } from "./standing-orders.ts";

/** What an account can do. Only what the profile or the account list rules out is refused without trying. */
export function capabilityOf(login: Login, type: JobType, account: Account): Capability {
  const isInvestment = familyOf(account) === "INV";
  const withheld = (part: string): boolean =>
    isInvestment && login.profile?.services.INVSTMT?.withheld.includes(part) === true;
  switch (type) {
    case "balance":
      return withheld("BALDNLD") ? unavailable("The broker gives no balances over OFX.") : available();
    case "transactions":
      if (withheld("TRANDNLD") || servicesOf(login, account)?.listsTransactions === false) {
        return unavailable("The bank gives no transactions of this account over OFX. Import its statement files.");
      }
      return available({ historyDays: login.settings.historyDays });
    case "holdings":
      if (!isInvestment) return unavailable("Only an investment account has holdings.");
      return withheld("POSDNLD") ? unavailable("The broker gives no positions over OFX.") : available();
    case "standing-orders":
      return standingOrderKinds(login, account).length > 0
        ? available()
        : unavailable("The bank has no standing orders for this account over OFX.");
    case "transfer":
      return isInvestment
        ? unavailable("OFX has no transfers from an investment account.")
        : transferCapability(login, account);
    case "debitnote":
      return unavailable("OFX has no direct debits. Use a user of the `file` provider, with an outbox.");
  }
}

function transferCapability(login: Login, account: Account): Capability {
  const limits = { batchSize: 1, purposeLength: MEMO_LENGTH, dated: true, recurring: true, cancellable: true };
  const listed = servicesOf(login, account);
  if (listed && !listed.sendsTransfers && !listed.paysBills)
    return unavailable("The bank allows no payments from this account over OFX.");
  if (!login.profile) return available(limits);
  const { BANK, INTERXFER, BILLPAY } = login.profile.services;
  const transfers = listed?.sendsTransfers === false ? [] : [BANK, INTERXFER];
  const terms = [...transfers, paysBills(login, account) ? BILLPAY : undefined].flatMap(
    (service) => service?.orders ?? [],
  );
  if (terms.length === 0) return unavailable("The bank's profile offers no transfers or bill payments.");
  return available({
    ...limits,
    dated: terms.some(({ dated }) => dated),
    recurring: terms.some(({ recurring }) => recurring),
  });
}

function available(limits: JobLimits = {}): Capability {
  return { available: true, limits };
}

function unavailable(reason: string): Capability {
  return { available: false, reason, limits: {} };
}
