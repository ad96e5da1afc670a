import type { Identity } from "./identity.ts";
import { displayable, type Problem, readProblems } from "./problems.ts";
import { AccountSet, shaped } from "./shapes.ts";

/** ISO 4217's code for what is no currency, such as miles or points. */
export const NO_CURRENCY = "XXX";

export interface ListedAccount extends Identity {
  name?: string;
  bankName?: string;
  currency?: string;
  /** Not yet checked, so that a fault in one account spares the others. */
  fields: Record<string, unknown>;
}

export interface Reply {
  accounts: ListedAccount[];
  problems: Problem[];
}

/** Reads an account set of either protocol version. */
export function readReply(json: unknown): Reply {
  const set = shaped(AccountSet, json);
  const bankNames = new Map(set.connections.map(({ conn_id, name }) => [conn_id, name]));
  const accounts = set.accounts.map((fields): ListedAccount => {
    const { id, name, conn_id, org } = fields;
    const organization = org?.domain ?? org?.id ?? org?.name;
    const bankName = (conn_id && bankNames.get(conn_id)) ?? org?.name ?? org?.domain;
    return {
      id,
      connection: conn_id ? `conn:${conn_id}` : organization && `org:${organization}`,
      name: name && displayable(name),
      bankName: bankName && displayable(bankName),
      currency: currencyCode(fields.currency),
      fields,
    };
  });
  return { accounts, problems: readProblems(json, accounts) };
}

/** A custom currency is a URL, which is never fetched. */
export function currencyCode(text: string | undefined): string | undefined {
  return text && (/^[a-z]{3}$/i.test(text) ? text.toUpperCase() : NO_CURRENCY);
}
