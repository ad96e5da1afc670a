import { aggregate, leaf, type OfxNode } from "@banking-tool/ofx-wire";
import { isNegative, subtractAmounts, type Transaction, ZERO } from "@banking-tool/sdk";
import { INCOME_TYPES, MEMO_LENGTH } from "../vocabulary.ts";
import type { SecurityList } from "./securities.ts";
import { dayLeaf, rowCurrency, textLeaf } from "./values.ts";

const SECURITY_ACCOUNT = leaf("SUBACCTSEC", "CASH");
export const CASH_ACCOUNT = leaf("SUBACCTFUND", "CASH");

/** The row as an investment transaction, or undefined if only a cash row can keep its amount. */
export function tradeRow(row: Transaction, id: string, standard: string, list: SecurityList): OfxNode | undefined {
  const { trade } = row;
  const security = trade && list.mention(trade);
  if (!trade || !security) return undefined;
  const head = [tradeHead(row, id), security];
  const total = leaf("TOTAL", row.amount);
  const currency = rowCurrency(row, standard);
  const units = leaf("UNITS", trade.units ?? ZERO);
  const deal = [units, leaf("UNITPRICE", trade.unitPrice ?? ZERO), leaf("COMMISSION", trade.fees)];
  const withheld = leaf("WITHHOLDING", trade.withholding);
  const income = leaf("INCOMETYPE", [...INCOME_TYPES].find(([, ours]) => ours === trade.incomeType)?.[0] ?? "MISC");
  switch (trade.action) {
    case "buy":
    case "sell": {
      const side = trade.action.toUpperCase();
      const { accruedInterest } = trade;
      const price = leaf("TOTAL", subtractAmounts(row.amount, accruedInterest ?? ZERO));
      const sold = side === "SELL" ? [withheld] : [];
      const details = aggregate(`INV${side}`, [
        ...head,
        ...deal,
        ...sold,
        price,
        currency,
        SECURITY_ACCOUNT,
        CASH_ACCOUNT,
      ]);
      if (!accruedInterest) return aggregate(`${side}OTHER`, [details]);
      const reason = leaf("SELLREASON", side === "SELL" ? side : undefined);
      return aggregate(`${side}DEBT`, [details, reason, leaf("ACCRDINT", accruedInterest)]);
    }
    case "income":
      return aggregate("INCOME", [...head, income, total, SECURITY_ACCOUNT, CASH_ACCOUNT, withheld, currency]);
    case "reinvest":
      return aggregate("REINVEST", [...head, income, total, SECURITY_ACCOUNT, ...deal, currency]);
    case "expense":
      return aggregate("INVEXPENSE", [...head, total, SECURITY_ACCOUNT, CASH_ACCOUNT, currency]);
    default: {
      if (row.amount !== ZERO || !trade.units) return undefined;
      const direction = [leaf("TFERACTION", isNegative(trade.units) ? "OUT" : "IN"), leaf("POSTYPE", "LONG")];
      return aggregate("TRANSFER", [
        ...head,
        SECURITY_ACCOUNT,
        units,
        ...direction,
        leaf("UNITPRICE", trade.unitPrice),
      ]);
    }
  }
}

function tradeHead(row: Transaction, id: string): OfxNode {
  return aggregate("INVTRAN", [
    leaf("FITID", id),
    dayLeaf("DTTRADE", row.date),
    dayLeaf("DTSETTLE", row.valueDate),
    textLeaf("MEMO", row.purpose, MEMO_LENGTH),
  ]);
}
