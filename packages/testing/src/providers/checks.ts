import type { Check } from "../check.ts";
import { PAYMENT_CHECKS } from "./payments.ts";
import { QUERY_CHECKS } from "./queries.ts";
import { SECRET_CHECKS } from "./secrets.ts";
import type { ProviderSubject } from "./subject.ts";
import { runTrial } from "./trial.ts";

/** What every provider must keep to. Each check drives it through the real library, in a temporary folder. */
export function providerChecks(subject: ProviderSubject): Check[] {
  const checks = {
    ...QUERY_CHECKS,
    ...(subject.provider.secrets?.length || subject.storesSecrets ? SECRET_CHECKS : {}),
    ...(subject.payment && PAYMENT_CHECKS),
  };
  return Object.entries(checks).map(([name, check]) => ({ name, run: () => runTrial(subject, check) }));
}
