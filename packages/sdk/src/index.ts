// `banking-tool/plugin`. All that is exported here is promised to plugin authors.
export * from "./accounts.ts";
export type * from "./attention.ts";
export * from "./context.ts";
export * from "./dates.ts";
export * from "./errors.ts";
export type * from "./formats.ts";
export * from "./host.ts";
export * from "./limits.ts";
export * from "./money.ts";
export * from "./payments.ts";
export * from "./plugins.ts";
export * from "./providers.ts";
export * from "./questions.ts";
export { isLiveDatabase, removeDeadDrafts, saveFile } from "./save-file.ts";
export * from "./settings.ts";
export * from "./text.ts";
export * from "./transactions.ts";
