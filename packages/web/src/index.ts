// The server for the command line, and the types of its calls for the page.
export type { ActivityState, Asked } from "./activity.ts";
export type { Login, ProviderInfo } from "./api/banks.ts";
export type { Step } from "./api/categories.ts";
export type { FileChoices, FileReply, ImportPlan, ImportPreview } from "./api/imports.ts";
export type { Api } from "./api/index.ts";
export type { ShownJob } from "./api/jobs.ts";
export type { CheckResult, Setup } from "./api/overview.ts";
export type { Draft } from "./api/payments.ts";
export type { ReviewAnswer } from "./api/rows.ts";
export type { RunSummary } from "./api/run-summary.ts";
export { type Failure, type Reply, serveWeb, type WebOptions } from "./server.ts";
