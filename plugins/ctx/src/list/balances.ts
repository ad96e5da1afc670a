import { type Balance, type Context, type Day, latestBalance, oneLine } from "@banking-tool/sdk";

/** The classic `listbal`: 13 columns, with the available balance as the "noted" one. */
export function* listBalances(context: Context): Generator<string> {
  for (const account of context.accounts) {
    const cells = [
      "Account",
      account.bankCode,
      account.accountNumber ?? account.iban,
      account.bankName,
      account.name,
      ...balanceCells(latestBalance(account.balances, "booked"), account.currency),
      ...balanceCells(latestBalance(account.balances, "available"), account.currency),
    ];
    yield `${cells.map((cell) => oneLine(cell ?? "")).join("\t")}\n`;
  }
}

function balanceCells(balance: Balance | undefined, accountCurrency: string | undefined): (string | undefined)[] {
  if (!balance) return ["", "", "", ""];
  return [dottedDay(balance.date), balance.time, balance.amount.replace(".", ","), balance.currency ?? accountCurrency];
}

/** `DD.MM.YYYY`. */
export function dottedDay(day: Day): string {
  return day.split("-").reverse().join(".");
}
