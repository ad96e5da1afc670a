import { readSignedAmount, type Segment } from "@banking-tool/fints-wire";
import { parseDay, type Transaction, toDay } from "@banking-tool/sdk";
import { bankText } from "../bank-text.ts";
import { readBalance } from "./balance.ts";
import type { Part } from "./join.ts";

/** One page of DIKKU. Its layout is not published; this is how AqBanking reads it. */
export function readCardPage(segment: Segment): Part {
  const balances = segment.text(3, 2) ? [readBalance(segment.group(3))] : [];
  return { transactions: segment.groupsFrom(6).map(readRow), balances };
}

function readRow(fields: readonly string[]): Transaction {
  const field = (number: number): string => fields[number - 1] ?? "";
  const [payee, ...purpose] = fields.slice(11, 20).map(bankText).filter(Boolean);
  const isForeign = field(5) && field(6) && field(6) !== field(10);
  return {
    status: field(3) ? "booked" : "pending",
    date: parseDay(field(3) || field(2)),
    valueDate: toDay(field(2)),
    amount: readSignedAmount(field(11), field(9)),
    currency: field(10) || undefined,
    foreign: isForeign ? { amount: readSignedAmount(field(11), field(5)), currency: field(6) } : undefined,
    payee,
    purpose: purpose.join("\n") || undefined,
    externalId: /[^0]/.test(field(22)) ? bankText(field(22)) : undefined,
  };
}
