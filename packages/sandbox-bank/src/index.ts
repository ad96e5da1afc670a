export type * from "./api.ts";
export type { FintsControls } from "./fints/face.ts";
export type { FintsSettings } from "./fints/settings.ts";
export type { RequestKind, SandboxRequest } from "./http/exchange.ts";
export type { Fault, Hold, Target } from "./http/faults.ts";
export type { SandboxAccount, SandboxBalance, SandboxPosition, SandboxRow } from "./ledger/model.ts";
export type { SandboxPayment } from "./payments.ts";
export type { BankSettings } from "./settings.ts";
export { startSandboxBank } from "./start.ts";
