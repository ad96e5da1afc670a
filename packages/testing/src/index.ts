// `banking-tool/testing`. docs/reference/plugins.md names all of it.
export type {
  BankSettings,
  Fault,
  Hold,
  SandboxBank,
  SandboxLogin,
  SandboxOptions,
  SandboxPayment,
  SandboxRequest,
  SandboxRow,
} from "@banking-tool/sandbox-bank";
export { startSandboxBank } from "@banking-tool/sandbox-bank";
export type { Check } from "./check.ts";
export { providerChecks } from "./providers/checks.ts";
export type { ProviderSubject, TestBank } from "./providers/subject.ts";
export { sampleChecks } from "./samples.ts";
