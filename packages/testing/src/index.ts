export * from "@banking-tool/sandbox-bank";
export type { Check } from "./check.ts";
export { providerChecks } from "./providers/checks.ts";
export type { ProviderSubject, TestBank } from "./providers/subject.ts";
export { sampleChecks } from "./samples.ts";
