import { AccountSet, parseWith } from "./schemas.ts";
import { displayable, isAdvisory, type NamedAccount, readServerErrors, type ServerError } from "./server-errors.ts";

/** ISO 4217's code for what is no currency, such as miles or points. */
export const NO_CURRENCY = "XXX";

export interface ListedAccount extends NamedAccount {
  currency?: string;
  /** Not yet checked, so that a fault in one account spares the others. */
  fields: Record<string, unknown>;
}

export interface Reply {
  accounts: ListedAccount[];
  errors: ServerError[];
  /** Remarks on how the server is used, which cast no doubt on the data. */
  advisories: ServerError[];
}

/** Reads an account set of either protocol version. An error may be about a `known` account that it leaves out. */
export function readReply(json: unknown, known: readonly NamedAccount[] = []): Reply {
  const set = parseWith(AccountSet, json);
  const bankNames = new Map(set.connections.map(({ conn_id, name, org_name }) => [conn_id, org_name ?? name]));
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
  const reported = readServerErrors(json, [...accounts, ...known], bankNames);
  return { accounts, errors: reported.filter((error) => !isAdvisory(error)), advisories: reported.filter(isAdvisory) };
}

/** A custom currency is a URL, which is never fetched. */
export function currencyCode(text: string | undefined): string | undefined {
  return text && (/^[a-z]{3}$/i.test(text) ? text.toUpperCase() : NO_CURRENCY);
}
