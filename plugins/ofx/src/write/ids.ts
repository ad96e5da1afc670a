import { createHash } from "node:crypto";
import type { Transaction } from "@banking-tool/sdk";
import { plainText } from "./values.ts";

const FITID_LENGTH = 255;

/**
 * Gives the rows of one account their FITIDs. Programs drop a row whose FITID they have seen, so
 * each must be unique, and the same in the next export whatever other rows that holds.
 */
export class TransactionIds {
  private readonly counts = new Map<string, number>();

  next(row: Transaction): string {
    const given = plainText(row.externalId);
    if (given && given.length <= FITID_LENGTH && this.count(given) === 1) return given;
    const digest = createHash("sha256").update(identityOf(row)).digest("hex").slice(0, 24);
    return `${digest}-${this.count(digest)}`;
  }

  private count(key: string): number {
    const count = (this.counts.get(key) ?? 0) + 1;
    this.counts.set(key, count);
    return count;
  }
}

/** The history's id outlasts the edits and rules that change a row's text. */
function identityOf(row: Transaction): string {
  const text = row.id ?? [row.payee, row.purpose, row.checkNumber, row.trade?.securityId, row.trade?.units];
  return JSON.stringify([row.date, row.amount, text]);
}
