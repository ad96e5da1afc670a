import { isBankingError, NeedsPersonError } from "@banking-tool/sdk";
import type { Login } from "../login.ts";

/** Users of other clients report a lock at the third request for a TAN that is never typed. */
const MOST_UNANSWERED = 2;

/**
 * Does the work, unless it has drawn a TAN that nobody typed and the login can afford no more of those.
 * Otherwise every run of a schedule would draw another. `variant` tells apart requests about one subject.
 */
export async function sparingTans<Result>(
  login: Login,
  subject: string,
  work: () => Promise<Result>,
  variant = "",
): Promise<Result> {
  const entry = `${login.settings.tanMethod ?? ""} ${subject} ${variant}`;
  const unanswered = (): string[] => login.known.unansweredTans ?? [];
  if (!login.host.canAsk("text") && unanswered().length >= MOST_UNANSWERED && unanswered().includes(entry)) {
    const reason = "Unanswered TANs can lock the login, so the bank is not asked again until somebody is there.";
    throw new NeedsPersonError("tan-needed", `${subject}: the bank wants a TAN. ${reason}`);
  }
  try {
    const result = await work();
    if (unanswered().includes(entry))
      await login.learn({ unansweredTans: unanswered().filter((one) => one !== entry) });
    return result;
  } catch (error) {
    const isUnanswered = isBankingError(error) && error.code === "tan-needed";
    if (isUnanswered) await login.learn({ unansweredTans: [...unanswered(), entry] });
    throw error;
  }
}
