import type { Check } from "../check.ts";
import { PAYMENT_CHECKS } from "./payments.ts";
import { QUERY_CHECKS } from "./queries.ts";
import { LOGIN_CHECKS, SECRET_CHECKS } from "./secrets.ts";
import type { ProviderSubject } from "./subject.ts";
import { runTrial } from "./trial.ts";

/** What every provider must keep to. Each check drives it through the real library, in a temporary folder. */
export function providerChecks(subject: ProviderSubject): Check[] {
  const hasSecrets = Boolean(subject.provider.secrets?.length || subject.storesSecrets);
  const checks = {
    ...QUERY_CHECKS,
    // The secrets of a local provider open files, and no bank locks a login over them.
    ...(hasSecrets && !subject.provider.local && LOGIN_CHECKS),
    ...(hasSecrets && SECRET_CHECKS),
    ...(subject.payment && PAYMENT_CHECKS),
  };
  return Object.entries(checks).map(([name, check]) => ({ name, run: () => runTrial(subject, check) }));
}
