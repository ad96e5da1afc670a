import { type Amount, type PaymentOrder, sumAmounts } from "@banking-tool/sdk";

/** What an order adds up to, in each of its currencies. */
export function orderTotals({ payments }: Pick<PaymentOrder, "payments">): { amount: Amount; currency: string }[] {
  return [...new Set(payments.map(({ currency }) => currency))].map((currency) => ({
    amount: sumAmounts(payments.flatMap((payment) => (payment.currency === currency ? payment.amount : []))),
    currency,
  }));
}
