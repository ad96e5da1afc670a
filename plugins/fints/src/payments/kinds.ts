import { readCount } from "@banking-tool/fints-wire";
import type { PaymentOrder, PaymentType } from "@banking-tool/sdk";
import type { BankAccount } from "../accounts.ts";
import type { Offer } from "../parameters/bank.ts";

/** One of the orders that pay or collect. */
export interface PaymentKind {
  order: string;
  type: PaymentType;
  timing: "now" | "dated" | "instant";
  /** For a batch, by version: where the most payments stand among its parameters. Whether it may be booked singly follows. */
  batch?: Record<number, { size: number; singly: number }>;
  isB2b?: boolean;
  /** The order that lists those which wait for their day. */
  list?: string;
}

export interface PaymentOffer extends Offer {
  kind: PaymentKind;
}

const DEBIT_BATCH = { 1: { size: 4, singly: 6 }, 2: { size: 2, singly: 4 } };

const KINDS: readonly PaymentKind[] = [
  { order: "HKCCS", type: "transfer", timing: "now" },
  { order: "HKCCM", type: "transfer", timing: "now", batch: { 1: { size: 0, singly: 2 } } },
  { order: "HKCSE", type: "transfer", timing: "dated", list: "HKCSB" },
  { order: "HKCME", type: "transfer", timing: "dated", batch: { 1: { size: 2, singly: 4 } } },
  { order: "HKIPZ", type: "transfer", timing: "instant" },
  { order: "HKIPM", type: "transfer", timing: "instant", batch: { 1: { size: 0, singly: 1 } } },
  { order: "HKDSE", type: "debitnote", timing: "dated", list: "HKDBS" },
  { order: "HKDME", type: "debitnote", timing: "dated", batch: DEBIT_BATCH },
  { order: "HKBSE", type: "debitnote", timing: "dated", isB2b: true },
  { order: "HKBME", type: "debitnote", timing: "dated", isB2b: true, batch: DEBIT_BATCH },
];

export function paymentOffers(account: BankAccount, type: PaymentType): PaymentOffer[] {
  return KINDS.filter((kind) => kind.type === type).flatMap((kind) => {
    const offer = account.offer(kind.order, type === "debitnote" || kind.order === "HKIPZ" ? [1, 2] : [1]);
    return offer ? { ...offer, kind } : [];
  });
}

/** The order for these payments: a single one where the bank has it, else a batch. */
export function offerFor(
  offers: readonly PaymentOffer[],
  order: PaymentOrder,
  timing: PaymentKind["timing"],
): PaymentOffer | undefined {
  const isB2b = order.payments[0]?.mandate?.scheme === "B2B";
  return offers.find(
    ({ kind }) =>
      kind.timing === timing && (kind.isB2b ?? false) === isB2b && (kind.batch || order.payments.length === 1),
  );
}

export function listOrderOf(order: string | undefined): string | undefined {
  return KINDS.find((kind) => kind.order === order)?.list;
}

export function batchLimit({ kind, version, parameters }: PaymentOffer): number {
  const layout = kind.batch?.[version];
  // A bank without a limit gives 0.
  return layout ? readCount(parameters[layout.size]) || Number.MAX_SAFE_INTEGER : 1;
}

export function booksSingly({ kind, version, parameters }: PaymentOffer): boolean {
  const layout = kind.batch?.[version];
  return layout !== undefined && parameters[layout.singly] === "J";
}

/** The fewest and most days ahead that a dated order may lie. Version 2 of a debit codes them, and is left to the bank. */
export function leadDays(
  { kind, version, parameters }: PaymentOffer,
  order: PaymentOrder,
): { least: number; most: number } {
  const sequences = order.payments.map(({ mandate }) => mandate?.sequence);
  const starts = [...new Set(sequences.map((sequence) => (sequence === "first" || sequence === "once" ? 2 : 0)))];
  const stated = kind.timing === "dated" && version === 1 ? starts : [];
  return {
    least: Math.max(0, ...stated.map((start) => readCount(parameters[start]) ?? 0)),
    most: Math.min(...stated.map((start) => readCount(parameters[start + 1]) || Number.POSITIVE_INFINITY)),
  };
}
