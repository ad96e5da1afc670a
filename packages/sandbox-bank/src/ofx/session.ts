import type { Bank } from "../bank.ts";
import type { Customer } from "../customer.ts";
import type { Fault } from "../http/faults.ts";
import type { SandboxSecurity } from "../ledger/model.ts";

/** One OFX request file while it is answered. */
export interface Session {
  bank: Bank;
  version: number;
  /** Absent for an anonymous sign-on. */
  customer: Customer | undefined;
  /** The status that a fault gives to the requests within. */
  forced: Extract<Fault, { kind: "ofx-status" }> | undefined;
  /** What the reply's security list must describe. */
  securities: Set<SandboxSecurity>;
}
