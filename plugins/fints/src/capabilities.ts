import type { Account, Capability, JobLimits, JobType, PaymentType } from "@banking-tool/sdk";
import { NAME_LENGTH, PURPOSE_LENGTH } from "@banking-tool/sepa";
import { BankAccount } from "./accounts.ts";
import type { Login } from "./login.ts";
import { batchLimit, paymentOffers } from "./payments/kinds.ts";
import { balanceOffer, daysKept, holdingsOffer, standingOrdersOffer, statementOffer } from "./queries/offers.ts";

const PAYMENT_LIMITS = { nameLength: NAME_LENGTH, purposeLength: PURPOSE_LENGTH, creditorReference: true };

/** What an account can do, by the parameters that the bank last gave. */
export function capabilityOf(login: Login, type: JobType, account: Account): Capability {
  if (!login.known.bank) return presumed(type, account);
  const atBank = new BankAccount(login, account);
  switch (type) {
    case "balance":
      return offered(balanceOffer(atBank), "balance");
    case "transactions": {
      const offer = statementOffer(atBank, login.settings.statementFormat);
      return offered(offer, "statements", { historyDays: offer && daysKept(offer) });
    }
    case "holdings":
      return offered(holdingsOffer(atBank, account), "holdings");
    case "standing-orders":
      return offered(standingOrdersOffer(atBank), "list of standing orders");
    default:
      return paymentCapability(atBank, type);
  }
}

function paymentCapability(atBank: BankAccount, type: PaymentType): Capability {
  const offers = atBank.id.iban ? paymentOffers(atBank, type) : [];
  return offered(offers[0], type === "transfer" ? "transfers" : "direct debits", {
    ...PAYMENT_LIMITS,
    batchSize: Math.max(1, ...offers.map(batchLimit)),
    dated: offers.some(({ kind }) => kind.timing === "dated"),
    instant: offers.some(({ kind }) => kind.timing === "instant"),
  });
}

/** Before the first login, as after moving in. The bank's parameters decide once the job runs. */
function presumed(type: JobType, account: Account): Capability {
  if ((type === "holdings") !== (account.type === "investment")) return offered(undefined, type);
  const isPayment = type === "transfer" || type === "debitnote";
  const limits = isPayment ? { ...PAYMENT_LIMITS, batchSize: Number.MAX_SAFE_INTEGER, dated: true, instant: true } : {};
  return { available: true, limits };
}

function offered(offer: object | undefined, what: string, limits: JobLimits = {}): Capability {
  if (offer) return { available: true, limits };
  return { available: false, reason: `The bank offers no ${what} for this account over FinTS.`, limits: {} };
}
