import { addDays, type Day, dayAt, negateAmount, type PaymentJob, type Transaction } from "@banking-tool/sdk";
import { hasId } from "../messages.ts";
import { urlFor } from "../routes.ts";
import type { Session } from "../session.ts";
import { statementMessage } from "../statement-request.ts";

/** The first day on which an order can have been booked: the bank's calendar may be behind UTC. */
export function firstBookingDay(sentAt: string): Day {
  return addDays(dayAt(new Date(sentAt)), -1);
}

export async function fetchRows(session: Session, { account }: PaymentJob, from: Day): Promise<Transaction[]> {
  const request = statementMessage(session.login, account, { from });
  const { replies } = await session.ask(await urlFor(session.login, request.set), [request]);
  return replies.find(({ element }) => hasId(element, request.id))?.statement?.transactions ?? [];
}

/** Whether one row books the order under the bank's id for it. A second one may be its reversal. */
export function isBooked(rows: readonly Transaction[], job: PaymentJob, serverId: string): boolean {
  const [row, further] = rows.filter((one) => one.status === "booked" && one.bankReference === serverId);
  return row !== undefined && !further && hasAmountOf(row, job);
}

export function hasAmountOf(row: Transaction, { order }: PaymentJob): boolean {
  return order.payments.some(({ amount }) => row.amount === negateAmount(amount));
}
