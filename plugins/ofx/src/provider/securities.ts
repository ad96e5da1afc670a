import { aggregate, leaf } from "@banking-tool/ofx-wire";
import type { Context } from "@banking-tool/sdk";
import { nameSecurities } from "../read/portfolio.ts";
import { message } from "./messages.ts";
import { urlFor } from "./routes.ts";
import type { Session } from "./session.ts";
import { asBankingError } from "./status.ts";

const ISIN_LENGTH = 12;

/** Asks for the securities that the statements name by id alone. Failing that, they stay without a name. */
export async function completeSecurities(session: Session, context: Context): Promise<void> {
  const { login } = session;
  const service = login.profile?.services.SECLIST;
  const missing = unlistedIds(context);
  if (missing.length === 0 || !service || service.withheld.includes("SECLISTRQDNLD")) return;
  const requests = missing.map((id) =>
    aggregate("SECRQ", [
      aggregate("SECID", [leaf("UNIQUEID", id), leaf("UNIQUEIDTYPE", id.length === ISIN_LENGTH ? "ISIN" : "CUSIP")]),
    ]),
  );
  try {
    const reply = await session.ask(await urlFor(login, "SECLIST"), [message("SECLIST", "SECLIST", requests)]);
    context.securities = context.securities.concat(reply.securities);
  } catch (error) {
    context.warnings.push(`Some securities have no name. ${asBankingError(error).message}`);
  }
  const byId = new Map(context.securities.map((security) => [security.id, security]));
  for (const statement of context.accounts) nameSecurities(statement, byId);
}

function unlistedIds({ accounts, securities }: Context): string[] {
  const used = accounts.flatMap(({ holdings = [], openOrders = [], transactions }) =>
    [...holdings, ...openOrders, ...transactions.flatMap((row) => row.trade ?? [])].flatMap(
      (item) => item.securityId ?? [],
    ),
  );
  const listed = new Set(securities.map(({ id }) => id));
  return [...new Set(used)].filter((id) => !listed.has(id));
}
