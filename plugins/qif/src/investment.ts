import {
  type Amount,
  absoluteAmount,
  addAmounts,
  FormatError,
  multiplyAmounts,
  negateAmount,
  quote,
  roundAmount,
  subtractAmounts,
  type Trade,
  type Transaction,
  ZERO,
} from "@banking-tool/sdk";
import { type Action, actionNamed } from "./actions.ts";
import { amountField, amountIn, type Notation } from "./notation.ts";
import { readNumber } from "./numbers.ts";
import { fieldOf, type QifRecord, textOf, type Warn } from "./records.ts";
import { commonPart, dateOf, noAmount } from "./row.ts";

/** Maps an investment record. The row's amount is what it does to this account's cash. */
export function readInvestmentRow(record: QifRecord, notation: Notation, warn: Warn): Transaction {
  const date = dateOf(record, notation);
  const written = textOf(record, "N") ?? "Cash";
  const plainAction = actionNamed(written);
  const action = plainAction ?? actionNamed(written.replace(/x$/i, ""));
  if (!action) {
    const reason = `the action ${quote(written)} is not known, so it is not clear which way the money went`;
    throw new FormatError("bad-row", reason, { line: fieldOf(record, "N")?.line });
  }
  const trade = readTrade(record, action, notation);
  const cash = cashOf(record, action, trade, notation) ?? omittedZero(record, action, warn);
  const row = { ...commonPart(record, date, cash), type: written, trade };
  row.payee ??= trade?.name;
  if (plainAction) return row;
  // With BuyX, DivX and the like, the cash comes from another account or goes straight on to one.
  return { ...row, amount: ZERO, items: [{ amount: cash }, { amount: negateAmount(cash), category: row.category }] };
}

function readTrade(record: QifRecord, action: Action, notation: Notation): Trade | undefined {
  if (!action.trade) return undefined;
  const size = (code: string): Amount | undefined => {
    const field = fieldOf(record, code);
    return field && absoluteAmount(amountIn(field, notation));
  };
  const units = action.units && size("Q");
  const name = textOf(record, "Y");
  return {
    action: action.trade,
    securityId: name,
    name,
    units: units && action.units === "out" ? negateAmount(units) : units,
    // Old prices are fractions, such as 12 3/8. The amount does not depend on them.
    unitPrice: textOf(record, "I")?.includes("/") ? undefined : readNumber(textOf(record, "I") ?? "", notation.mark),
    fees: size("O"),
    incomeType: action.incomeType,
  };
}

function cashOf(record: QifRecord, action: Action, trade: Trade | undefined, notation: Notation): Amount | undefined {
  if (action.cash === "none") return ZERO;
  const field = amountField(record);
  const amount = field ? amountIn(field, notation) : costOf(trade);
  return amount && action.cash === "out" ? negateAmount(absoluteAmount(amount)) : amount;
}

/** Quicken writes no amount for a cash entry of zero, such as an account's opening one. */
function omittedZero(record: QifRecord, action: Action, warn: Warn): Amount {
  if (action.trade || record.end !== "closed") throw noAmount(record);
  warn("this cash entry has no amount, which is how Quicken writes zero");
  return ZERO;
}

function costOf(trade: Trade | undefined): Amount | undefined {
  if (!trade?.units || !trade.unitPrice) return undefined;
  const value = roundAmount(multiplyAmounts(absoluteAmount(trade.units), trade.unitPrice), 2);
  return (trade.action === "buy" ? addAmounts : subtractAmounts)(value, trade.fees ?? ZERO);
}
