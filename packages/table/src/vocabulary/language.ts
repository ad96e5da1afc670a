/** What a column's name can say of it. A name may have several roles; the cells then decide. */
export type Role =
  | "bookingDate"
  | "date"
  | "transactionDate"
  | "valueDate"
  /** The amount in the account's currency, where another column has it in that of the purchase. */
  | "billed"
  | "amount"
  | "net"
  /** Names that mean the amount only where no column has a plainer name. */
  | "figure"
  | "debit"
  | "credit"
  /** The amount of one payment within a collective booking. */
  | "partAmount"
  /** Shares bought or sold. */
  | "quantity"
  | "symbol"
  | "price"
  | "securityName"
  /** The part of a loan's payment that repays it. */
  | "principal"
  /** What a wallet paid a row from. */
  | "fundingSource"
  /** Categories with their amounts, in one cell. */
  | "splits"
  | "batchId"
  /** A figure that is never the amount, such as a rate, a price or the balance before the row. */
  | "otherFigure"
  | "direction"
  /** PayPal's column, which says "Memo" of rows that move no money. */
  | "impact"
  | "fee"
  /** A fee that is part of the amount. */
  | "includedFee"
  | "currency"
  | "balance"
  | "foreignAmount"
  | "foreignCurrency"
  | "payee"
  | "payer"
  /** The bank's one-line text, which stands in for a missing payee. */
  | "description"
  | "purpose"
  /** The kind of booking where there is a purpose, and the description where there is none. */
  | "bookingText"
  | "remark"
  | "reference"
  | "category"
  | "type"
  | "status"
  | "id"
  | "checkNumber"
  | "endToEndId"
  | "mandateId"
  | "creditorId"
  | "ownAccount"
  /** An account that may be the user's or the other party's. */
  | "account"
  | "accountName"
  | "bankCode"
  | "counterpartyAccount"
  | "counterpartyBank";

export interface Language {
  /** The code page of its files that are not Unicode, if that is not Windows-1252. */
  charset?: string;
  /** Comma-separated column names, the best first. */
  names: Partial<Record<Role, string>>;
}
