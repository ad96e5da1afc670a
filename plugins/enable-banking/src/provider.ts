import {
  type Account,
  BankingError,
  type Capability,
  type Discovery,
  type Host,
  isBankingError,
  type JobType,
  type Outcome,
  type Provider,
  type ProviderJob,
  type ProviderUser,
  type QueryJob,
  type Results,
} from "@banking-tool/sdk";
import { AccountJobs } from "./account-jobs.ts";
import { matchAccounts } from "./account-matching.ts";
import { checkApplication, findInstitution } from "./application.ts";
import {
  type Consent,
  closeConsent,
  finishConsent,
  grantedConsent,
  hasExpired,
  startConsent,
  storedConsent,
} from "./consent.ts";
import { describeAccounts } from "./discovery.ts";
import { consentNeeded } from "./refusals.ts";
import type { WireAccount } from "./schemas.ts";
import { Service } from "./service.ts";

const READ_ONLY = "Enable Banking is used for balances and transactions, and nothing else.";
const NO_CONSENT = "consent-needed";
/** After one of these, every further request of the run would be refused too. */
const ENDS_RUN = [
  "consent-needed",
  "application-refused",
  "action-at-bank",
  "daily-limit",
  "rate-limited",
  "interrupted",
];

function isOffered(job: { type: string }): job is QueryJob {
  return job.type === "balance" || job.type === "transactions";
}

export class EnableBankingProvider implements Provider {
  readonly #service: Service;
  #jobs: QueryJob[] = [];

  constructor(user: ProviderUser, host: Host) {
    this.#service = new Service(user, host);
  }

  async updateJob(request: { type: JobType; account: Account }): Promise<Capability> {
    const reason = await this.#whyUnavailable(request);
    return { available: reason === undefined, reason, limits: {} };
  }

  async addJob(job: ProviderJob): Promise<void> {
    if (!isOffered(job)) throw new BankingError("job-unavailable", READ_ONLY);
    // Settings and consent may have changed since the job was enqueued.
    const reason = await this.#whyUnavailable(job);
    if (reason) throw new BankingError("job-unavailable", reason);
    this.#jobs.push(job);
  }

  async execute(results: Results): Promise<void> {
    const { host, user } = this.#service;
    const consent = await grantedConsent(host);
    if (!consent) throw consentNeeded(user.name, "none has been given yet.");
    if (hasExpired(consent, host.now())) {
      throw consentNeeded(user.name, `the last one ended on ${consent.validUntil.slice(0, 10)}.`);
    }
    for (const account of new Map(this.#jobs.map((job) => [job.account.id, job.account])).values()) {
      const answers = new AccountJobs(this.#service, consent, account, this.#listedAs(consent, account)?.uid, results);
      // Transactions first: the daily limit may end the run at any request.
      for (const type of ["transactions", "balance"]) {
        const jobs = this.#jobs.filter((job) => job.account.id === account.id && job.type === type);
        if (jobs.length === 0) continue;
        const outcome = await outcomeOf(type === "balance" ? answers.fetchBalances() : answers.fetchTransactions(jobs));
        for (const job of jobs) results.settle(job, outcome);
      }
    }
  }

  resetQueue(): void {
    this.#jobs = [];
  }

  async discoverAccounts(): Promise<Discovery> {
    const service = this.#service;
    const warnings = await checkApplication(service);
    const consent = await grantedConsent(service.host);
    if (!consent) {
      const { name, country } = await findInstitution(service);
      const user = service.user.name;
      const message = `"${user}" fetches nothing until you have given your consent at the bank.`;
      await service.host.attention.raise({
        code: NO_CONSENT,
        key: "first",
        message,
        remedy: { action: "authorize", user },
      });
      return { accounts: [], warnings, needsAuthorization: true, settings: { institution: name, country } };
    }
    const discovery = await describeAccounts(service, consent);
    const needsAuthorization = hasExpired(consent, service.host.now());
    return { ...discovery, warnings: [...warnings, ...(discovery.warnings ?? [])], needsAuthorization };
  }

  async startAuthorization(): Promise<{ url: string }> {
    const service = this.#service;
    for (const warning of await checkApplication(service)) service.host.log.warn({}, warning);
    return { url: await startConsent(service, await findInstitution(service)) };
  }

  async finishAuthorization(redirectedUrl: string): Promise<Discovery> {
    const consent = await finishConsent(this.#service, redirectedUrl);
    await this.#service.host.attention.clear(NO_CONSENT);
    return describeAccounts(this.#service, consent);
  }

  revoke(): Promise<void> {
    return closeConsent(this.#service);
  }

  async #whyUnavailable({ type, account }: { type: JobType; account: Account }): Promise<string | undefined> {
    if (!isOffered({ type })) return READ_ONLY;
    if (type === "balance" && !this.#service.settings.fetchBalances) return "Balances are switched off for this user.";
    const consent = await storedConsent(this.#service.host);
    const listed = consent && this.#listedAs(consent, account);
    return listed && !listed.uid ? "The account is closed or blocked at the bank." : undefined;
  }

  #listedAs(consent: Consent, account: Account): WireAccount | undefined {
    const matches = matchAccounts(consent.accounts, this.#service.user.accounts);
    return [...matches].find(([, known]) => known.id === account.id)?.[0];
  }
}

/** An error that is thrown on becomes the outcome of every job that is left. */
async function outcomeOf(work: Promise<void>): Promise<Outcome> {
  try {
    await work;
    return { status: "done" };
  } catch (error) {
    if (!isBankingError(error) || error.kind === "setup" || ENDS_RUN.includes(error.code)) throw error;
    return { status: "rejected", error };
  }
}
