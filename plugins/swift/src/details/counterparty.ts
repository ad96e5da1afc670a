import type { Transaction } from "@banking-tool/sdk";
import { BIC, IBAN, reference } from "../codes.ts";

/** Records the other side's IBAN or account number, and its BIC or bank code. What is known already stays. */
export function addCounterparty(row: Transaction, accountText: string | undefined, bankText?: string): void {
  const account = reference(accountText)?.replaceAll(" ", "");
  const bank = reference(bankText);
  if (!account && !bank) return;
  row.counterparty ??= {};
  if (account && IBAN.test(account)) row.counterparty.iban ??= account.toUpperCase();
  else if (account) row.counterparty.accountNumber ??= account;
  if (bank && BIC.test(bank)) row.counterparty.bic ??= bank.toUpperCase();
  else if (bank) row.counterparty.bankCode ??= bank;
}
