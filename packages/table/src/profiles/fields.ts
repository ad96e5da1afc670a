/** What a column can be read as. These are the keys under `columns` in a profile. */
export const FIELDS = [
  "date",
  "valueDate",
  "amount",
  "debit",
  "credit",
  "direction",
  "fee",
  "includedFee",
  "partAmount",
  "currency",
  "balance",
  "payee",
  "payer",
  "purpose",
  "category",
  "type",
  "status",
  "id",
  "checkNumber",
  "reference",
  "endToEndId",
  "mandateId",
  "creditorId",
  "batchId",
  "counterpartyAccount",
  "counterpartyBank",
  "foreignAmount",
  "foreignCurrency",
  "action",
  "symbol",
  "securityName",
  "units",
  "price",
  "fundingSource",
  "splits",
  "account",
  "accountName",
  "bankCode",
  "owner",
] as const;

export type Field = (typeof FIELDS)[number];

/** Columns from 0. Of several, texts are joined; otherwise the first that is filled counts. */
export type Columns = Partial<Record<Field, number[]>>;

export function columnsOf(columns: Columns, ...fields: Field[]): number[] {
  return fields.flatMap((field) => columns[field] ?? []);
}

/** The columns that say how much moved. */
export function moneyColumns(columns: Columns): number[] {
  return columnsOf(columns, "amount", "debit", "credit");
}
