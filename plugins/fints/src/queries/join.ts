import { type Balance, compareDays, type Day, type Statement, type Transaction } from "@banking-tool/sdk";

/** What one document or page of a reply holds. */
export type Part = Pick<Statement, "transactions" | "balances" | "coverage">;

/** The parts of one reply as one statement. They continue each other, so equal rows in two of them are two rows. */
export function joinParts(given: readonly Part[]): Pick<Part, "transactions" | "balances"> {
  const parts = isNewestFirst(given) ? given.toReversed() : given;
  return { transactions: joinRows(parts).sort((a, b) => compareDays(a.date, b.date)), balances: joinBalances(parts) };
}

function isNewestFirst(parts: readonly Part[]): boolean {
  const days = parts.flatMap(({ transactions }) => transactions.find(({ status }) => status === "booked")?.date ?? []);
  return (days[0] ?? "") > (days.at(-1) ?? "");
}

/** A row that a later page repeats under its id is dropped, unless the reply shows that ids are not unique. */
function joinRows(parts: readonly Part[]): Transaction[] {
  const first = new Map<string, { part: Part; row: Transaction }>();
  const shared = new Set<string>();
  const repeats = new Set<Transaction>();
  let idsIdentify = true;
  for (const part of parts) {
    for (const row of part.transactions) {
      if (!row.externalId) continue;
      const earlier = first.get(row.externalId);
      if (!earlier) first.set(row.externalId, { part, row });
      else {
        shared.add(row.externalId);
        repeats.add(row);
        idsIdentify &&= earlier.part !== part && JSON.stringify(earlier.row) === JSON.stringify(row);
      }
    }
  }
  const rows = parts.flatMap(({ transactions }) => transactions);
  if (idsIdentify) return rows.filter((row) => !repeats.has(row));
  return rows.map((row) =>
    shared.has(row.externalId ?? "") ? { ...row, externalId: undefined, bankReference: row.externalId } : row,
  );
}

/** Where parts share a day, the balances between them hold at neither of its ends. */
function joinBalances(parts: readonly Part[]): Balance[] {
  const lastPartOf = new Map<Day, number>();
  for (const [index, { transactions }] of parts.entries()) {
    for (const { date, status } of transactions) {
      if (status === "booked") lastPartOf.set(date, index);
    }
  }
  const balances = new Map<string, Balance>();
  let isOpened = false;
  for (const [index, part] of parts.entries()) {
    for (const balance of part.balances) {
      if (balance.type === "opening" ? isOpened : (lastPartOf.get(balance.date) ?? index) > index) continue;
      balances.set(JSON.stringify([balance.type, balance.date, balance.currency]), balance);
    }
    isOpened ||= part.transactions.length + part.balances.length > 0;
  }
  return [...balances.values()];
}
