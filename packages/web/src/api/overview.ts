import {
  type AccountBalance,
  type AccountCheck,
  type AccountCoverage,
  type Banking,
  type Day,
  type History,
  type Item,
  type KnownAccount,
  LIMITS,
  type NetWorth,
  netWorth,
  worthOverTime,
} from "@banking-tool/client";
import type { Activity, ActivityState } from "../activity.ts";
import { type RunSummary, summarize } from "./run-summary.ts";

/** What every screen needs. */
export interface Setup {
  accounts: KnownAccount[];
  hasLogins: boolean;
  toReview: number;
  defaultCurrency?: string;
  home: string;
  fileLimit: number;
}

export type CheckResult = Omit<AccountCheck, "confirmed">;

export interface OverviewCalls {
  setup(): Promise<Setup>;
  activity(): Promise<ActivityState>;
  answer(input: { id: string; answer?: string }): Promise<void>;
  attention(): Promise<Item[]>;
  dismiss(input: { id: string }): Promise<void>;
  balances(): Promise<{ balances: AccountBalance[]; worth: NetWorth[]; coverage: AccountCoverage[] }>;
  worthByMonth(input: { from?: Day }): Promise<ReturnType<typeof worthOverTime>>;
  checks(): Promise<CheckResult[]>;
  reconcile(balance: Parameters<History["reconcile"]>[0]): Promise<{ importId: string; check: CheckResult }>;
  acceptDifferences(input: { accountId: string }): Promise<void>;
  setCurrency(input: { code: string }): Promise<void>;
  sync(input: { user?: string }): Promise<RunSummary>;
}

export function overviewCalls(banking: Banking, activity: Activity): OverviewCalls {
  const { accounts, attention, books, history, users } = banking;
  const brief = ({ confirmed: _confirmed, ...check }: AccountCheck): CheckResult => check;
  return {
    setup: async () => ({
      accounts: await accounts.find(),
      hasLogins: (await users.list()).length > 0,
      toReview: (await history.review()).length,
      defaultCurrency: banking.defaultCurrency,
      home: banking.home,
      fileLimit: LIMITS.fileBytes,
    }),
    activity: async () => activity.state,
    answer: async ({ id, answer }) => activity.answer(id, answer),
    attention: () => attention.list(),
    dismiss: async ({ id }) => void (await attention.dismiss(id)),
    async balances() {
      const balances = await books.balances();
      return { balances, worth: netWorth(balances), coverage: await history.coverage() };
    },
    worthByMonth: async ({ from }) => worthOverTime(await books.balances({ by: "month", from })),
    checks: async () => (await history.check()).map(brief),
    async reconcile(balance) {
      const { delivery, check } = await history.reconcile(balance);
      return { importId: delivery.id, check: brief(check) };
    },
    acceptDifferences: async ({ accountId }) => void (await history.accept({ id: accountId })),
    setCurrency: ({ code }) => banking.setDefaultCurrency(code),
    sync: ({ user }) =>
      activity.run("Syncing", (signal) => banking.sync({ accounts: { user }, signal }).then(summarize)),
  };
}
