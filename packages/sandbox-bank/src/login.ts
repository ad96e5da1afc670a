import { isNegative, parseAmount, parseDay, quote, UsageError } from "@banking-tool/sdk";
import type { SandboxLogin } from "./api.ts";
import type { Bank } from "./bank.ts";
import type { Customer } from "./customer.ts";
import { positionsOn } from "./ledger/brokerage.ts";
import type { AccountKind } from "./ledger/model.ts";
import type { SimpleFinFace } from "./simplefin/face.ts";

/** A customer as tests see one. */
export function exposeLogin(bank: Bank, simplefin: SimpleFinFace, customer: Customer): SandboxLogin {
  const { login, ledger, accounts } = customer;

  function kindOf(number: string): AccountKind {
    const account = customer.account(number);
    if (account) return account.type;
    const known = accounts.map((other) => other.number).join(", ");
    throw new UsageError("no-such-account", `The login ${login} has no account ${quote(number)}. It has ${known}.`);
  }

  return {
    login,
    get password(): string {
      return customer.password;
    },
    accounts,
    rows: (account) => ledger.rows(kindOf(account), bank.knownDays()),
    pending: (account) => ledger.holds(kindOf(account), bank.today()),
    balance: (account) => ledger.balance(kindOf(account), bank.today()),
    positions: () => positionsOn(bank.today()),
    post(account, row) {
      const amount = parseAmount(row.amount);
      const date = row.date === undefined ? bank.today() : parseDay(row.date);
      const type = row.type ?? (isNegative(amount) ? "DEBIT" : "CREDIT");
      return ledger.post(kindOf(account), { ...row, amount, date, type });
    },
    changePassword(password) {
      customer.password = password;
      customer.wrongPasswordsInRow = 0;
    },
    failedSignOns: () => customer.failedSignOns,
    peakConversations: () => customer.peakConversations,
    simplefinToken: () => simplefin.newToken(customer),
    revokeSimplefin: () => simplefin.revoke(customer),
  };
}
