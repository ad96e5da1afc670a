import type { Banking } from "@banking-tool/client";
import type { Activity } from "../activity.ts";
import { type AccountCalls, accountCalls } from "./accounts.ts";
import { type BankCalls, bankCalls } from "./banks.ts";
import { type CategoryCalls, categoryCalls } from "./categories.ts";
import { type ImportCalls, importCalls } from "./imports.ts";
import { type JobCalls, jobCalls } from "./jobs.ts";
import { type OverviewCalls, overviewCalls } from "./overview.ts";
import { type PaymentCalls, paymentCalls } from "./payments.ts";
import { type ReportCalls, reportCalls } from "./reports.ts";
import { type RowCalls, rowCalls } from "./rows.ts";

/** All that the page can ask for. Each call takes one object, perhaps with a file, and gives plain data. */
export type Api = OverviewCalls &
  RowCalls &
  CategoryCalls &
  ImportCalls &
  ReportCalls &
  AccountCalls &
  BankCalls &
  JobCalls &
  PaymentCalls;

export function createApi(banking: Banking, activity: Activity): Api {
  return {
    ...overviewCalls(banking, activity),
    ...rowCalls(banking),
    ...categoryCalls(banking),
    ...importCalls(banking, activity),
    ...reportCalls(banking),
    ...accountCalls(banking),
    ...bankCalls(banking, activity),
    ...jobCalls(banking, activity),
    ...paymentCalls(banking, activity),
  };
}
