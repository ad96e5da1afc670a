import { formatAmount, quote, type Transaction } from "@banking-tool/sdk";
import type { MatchRule, ReviewKind } from "./types.ts";

export const RULE_WORDS: Record<MatchRule, string> = {
  first: "the row that the others were matched with",
  "bank-id": "the same bank id, date and amount",
  count: "the same date, amount and text, on a day that was delivered again",
  "other-source": "the same date and amount in another source",
  "nearby-date": "the same amount on a nearby date in another source",
  balance: "the bank's balances fit only if the two are one",
  decision: "merged by you",
  corrected: "withdrawn by a correction from the bank",
  changed: "the same row before the bank changed its date or amount",
  hold: "a hold that a later delivery replaced with this booking",
  pending: "the pending row that was then booked",
  batch: "an item of this batch, which another source lists singly",
  manual: "entered by hand, then seen at the bank",
};

export const REVIEW_WORDS: Record<ReviewKind, string> = {
  doubtful:
    "another file has the same amount on that or a nearby date, and it is not clear whether that is the same row",
  hold: "it may be the card hold of a later row, and it is not clear whether a later file still lists it",
  entered:
    "you entered a row of that amount under another name, or of that name without the tip, and it is not clear whether this is that row",
  missing: "a later statement of the same days no longer lists it",
};

export function describeRow({ date, amount, currency, payee, purpose }: Transaction): string {
  const text = payee ?? purpose;
  return [date, formatAmount(amount, currency), currency, text && quote(text)].filter(Boolean).join(" ");
}
