import { addAmounts, addDays, isNegative, negateAmount } from "@banking-tool/sdk";
import { addTo } from "../groups.ts";
import type { Line, Register } from "../lines.ts";
import { accountNames } from "../rules/match.ts";
import { type Side, textOf } from "./evidence.ts";
import { PAYPAL_BOOKING, WALLET } from "./wording.ts";

/** Days from the wallet's row to the bank's, the likeliest first. */
const SETTLING_DAYS = [0, 1, 2, 3, 4, 5, 6, 7, -1];

/**
 * A wallet's list of payments may lack the rows that fill and empty it. The bank's row that names the wallet,
 * and has the amount of one of its payments, is then that payment once more.
 */
export function markWalletFunding(sides: readonly Side[], registers: readonly Register[]): void {
  const unfunded = new Map<string, Side[]>();
  const wallets = new Set<Register>();
  for (const register of registers) {
    const wallet = walletOf(register);
    if (!wallet) continue;
    wallets.add(register);
    for (const line of unfundedIn(register)) addTo(unfunded, keyOf(wallet, line, 0), { line, register });
  }
  if (unfunded.size === 0) return;
  const naming = sides.flatMap(({ line, register }) => {
    const wallet = line.partner || wallets.has(register) ? undefined : walletIn(textOf(line.original));
    return wallet ? { line, wallet } : [];
  });
  const done = new Set<Line>();
  for (const days of SETTLING_DAYS) {
    for (const { line, wallet } of naming) {
      const paid = done.has(line) ? undefined : unfunded.get(keyOf(wallet, line, -days))?.shift()?.line.row;
      if (!paid) continue;
      done.add(line);
      line.transfer = true;
      line.evidence = `names a wallet, which has a payment of this amount on ${paid.date}`;
    }
  }
}

function keyOf(wallet: string, { row }: Line, days: number): string {
  return `${wallet} ${addDays(row.date, days)} ${row.amount} ${row.currency}`;
}

function walletIn(text: string): string | undefined {
  return WALLET.exec(text)?.[0]
    .toLowerCase()
    .replace(/^transfer|\W/g, "");
}

/** By the account's name or, for PayPal, by what it calls its payments. */
function walletOf(register: Register): string | undefined {
  const { statement, lines } = register;
  const named = walletIn([...accountNames(register), statement.bankName, register.name].join(" "));
  return (
    named ?? (lines.some(({ original }) => original.type && PAYPAL_BOOKING.test(original.type)) ? "paypal" : undefined)
  );
}

/** The payments that neither a row of their day nor the wallet's balance accounts for. */
function unfundedIn({ lines }: Register): Line[] {
  const amounts = new Set(lines.map(({ row }) => `${row.date} ${row.amount}`));
  return lines.filter(({ row, transfer, skip }, index) => {
    const [before, after] = [lines[index - 1]?.row.runningBalance, row.runningBalance];
    const isFromBalance =
      isNegative(row.amount) && before && after === addAmounts(before, row.amount) && !isNegative(after);
    const isOffset = amounts.has(`${row.date} ${negateAmount(row.amount)}`);
    return row.status !== "pending" && !transfer && !skip && !isFromBalance && !isOffset;
  });
}
