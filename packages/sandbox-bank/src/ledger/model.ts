import type { Amount, Day } from "@banking-tool/sdk";

export type AccountKind = "checking" | "savings" | "creditcard" | "investment";

export interface SandboxAccount {
  number: string;
  type: AccountKind;
  name: string;
  /** For checking and savings. The European protocols show the same rows and balances, in euros. */
  iban?: string;
}

export interface SandboxSecurity {
  cusip: string;
  ticker: string;
  name: string;
}

export interface SandboxTrade {
  action: "buy" | "sell" | "dividend";
  security: SandboxSecurity;
  /** Negative when sold. A dividend has neither units nor a price. */
  units?: Amount;
  unitPrice?: Amount;
}

/** What only the European protocols show of a row. */
export interface SepaDetails {
  /** The other party's. */
  iban?: string;
  endToEndId?: string;
  mandateId?: string;
  creditorId?: string;
  batchId?: string;
}

/** A line of a statement. Money out is negative. */
export interface SandboxRow extends SepaDetails {
  id: string;
  date: Day;
  amount: Amount;
  /** OFX's TRNTYPE, such as `POS`. */
  type: string;
  payee: string;
  memo?: string;
  checkNumber?: string;
  /** The payment that this row books. */
  paymentId?: string;
  trade?: SandboxTrade;
}

export interface SandboxBalance {
  booked: Amount;
  /** The booked balance less pending holds. */
  available: Amount;
}

export interface SandboxPosition {
  security: SandboxSecurity;
  units: Amount;
  unitPrice: Amount;
  marketValue: Amount;
}

/** A generated row before it has its id. */
export type Draft = Omit<SandboxRow, "id">;
