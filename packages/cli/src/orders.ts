import { orderTotals, type Party, type Payment, type PaymentOrder } from "@banking-tool/client";
import type { Column } from "./table.ts";
import { count, money } from "./wording.ts";

function accountOf({ iban, bankCode, accountNumber, payeeId }: Party): string {
  return iban ?? [bankCode, accountNumber ?? payeeId].filter(Boolean).join(" / ");
}

export const PAYMENT_COLUMNS: Column<Payment>[] = [
  { title: "Amount", cell: money, right: true },
  { title: "Name", cell: ({ party }) => party.name },
  { title: "Account", cell: ({ party }) => accountOf(party) },
  { title: "Purpose", cell: ({ purpose, creditorReference }) => purpose ?? creditorReference },
  { title: "Date", cell: ({ date }) => date },
  {
    title: "Mandate",
    cell: ({ mandate }) => mandate && [mandate.id, mandate.date, mandate.sequence].filter(Boolean).join(" "),
  },
];

/** In one line: the count and total of a batch, or the one payment, and when. */
export function describeOrder({ payments, date, recurrence, instant }: PaymentOrder): string {
  const totals = orderTotals({ payments }).map(money);
  const [only] = payments.length === 1 ? payments : [];
  const what = only
    ? `${totals[0]}, ${only.party.name ?? accountOf(only.party)}`
    : `${count(payments.length, "payment")}, total ${totals.join(" and ")}`;
  const repeats = recurrence && `${recurrence.frequency}${recurrence.count ? ` ${recurrence.count} times` : ""}`;
  const when = payments.some((payment) => payment.date)
    ? "on several dates"
    : date && `${recurrence ? "from" : "on"} ${date}`;
  return [what, instant && "instant", repeats, when].filter(Boolean).join(", ");
}
