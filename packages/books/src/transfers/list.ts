import { type AccountDetails, compareDays, type Day, detailsOf, isNegative, type Transaction } from "@banking-tool/sdk";
import type { Line, Register } from "../lines.ts";

export interface TransferSide {
  account: AccountDetails;
  row: Transaction;
  /** What this row says for being a transfer, such as "names the account 1001". */
  evidence: string;
}

/** Money that moved between the user's own accounts. A side is absent while its row is not in the history. */
export interface Transfer {
  /** The paying side's day, else the other's. */
  date: Day;
  kind: "transfer" | "conversion";
  from?: TransferSide;
  to?: TransferSide;
}

/** Those with a side that `wanted` picks, oldest first. */
export function listTransfers(
  registers: readonly Register[],
  wanted: (line: Line, register: Register) => boolean,
): Transfer[] {
  const sides = new Map<Transaction, { line: Line; side: TransferSide; isWanted: boolean }>();
  for (const register of registers) {
    const account = detailsOf(register.statement);
    for (const line of register.lines.filter(({ transfer }) => transfer)) {
      const side = { account, row: line.row, evidence: line.evidence ?? "is marked as a transfer" };
      sides.set(line.row, { line, side, isWanted: wanted(line, register) });
    }
  }
  const transfers = [...sides.values()].flatMap(({ line, side, isWanted }): Transfer[] => {
    const { row, partner } = line;
    const other = partner && sides.get(partner);
    const pays = isNegative(row.amount);
    if ((other && !pays) || !(isWanted || other?.isWanted)) return [];
    const changesCurrency = row.currency && partner?.currency && row.currency !== partner.currency;
    const kind = changesCurrency || row.ownMoney === "conversion" ? "conversion" : "transfer";
    return [{ date: row.date, kind, ...(pays ? { from: side, to: other?.side } : { to: side }) }];
  });
  return transfers.sort((a, b) => compareDays(a.date, b.date));
}
