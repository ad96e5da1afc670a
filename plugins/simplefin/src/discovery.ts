import { type Account, type DiscoveredAccount, type Discovery, oneLine, plainNumber } from "@banking-tool/sdk";
import { typeOf } from "./account-data.ts";
import { findListed, settingsFor } from "./identity.ts";
import { type ListedAccount, NO_CURRENCY, type Reply } from "./reply.ts";
import { describeErrors } from "./server-errors.ts";

const NUMBER_FIELD = /^account[-_ ]?(number|num|no)$/i;
const WHOLE_NUMBER = /^\d[\d -]{2,32}\d$/;

/** The reply's accounts. Those that the user has already keep their number, whatever they are called now. */
export function describeAccounts(reply: Reply, known: readonly Account[]): Discovery {
  const owners = new Map(known.map((account) => [findListed(reply.accounts, account, known), account]));
  const taken = new Set(known.map(({ accountNumber = "" }) => plainNumber(accountNumber)));
  const accounts = reply.accounts.map((listed): DiscoveredAccount => {
    const { name, bankName, currency } = listed;
    const owner = owners.get(listed);
    const accountNumber = owner?.accountNumber ?? freeNumber(listed, taken);
    const type = typeOf(listed);
    return { id: owner?.id, accountNumber, name, bankName, currency, type, settings: settingsFor(listed) };
  });
  const warnings = accounts
    .filter(({ currency }) => currency === NO_CURRENCY)
    .map(({ accountNumber }) => `Account ${accountNumber} counts in units of its own, shown as ${NO_CURRENCY}.`);
  const reported = [...reply.errors, ...reply.advisories];
  if (reported.length > 0) warnings.push(`SimpleFIN reports: ${describeErrors(reported)}`);
  if (accounts.length === 0) warnings.push("SimpleFIN lists no account. Connect a bank on the server's website.");
  return { accounts, warnings };
}

/** Two banks behind one login may use the same number or id, and their accounts must not become one. */
function freeNumber(listed: ListedAccount, taken: Set<string>): string {
  const id = oneLine(listed.id);
  let number = realNumber(listed) ?? id;
  for (let count = 2; taken.has(plainNumber(number)); count++) number = `${id}+${count}`;
  taken.add(plainNumber(number));
  return number;
}

/** The protocol has no field for it, but a server may put it in `extra`. A masked one is of no use. */
function realNumber({ fields }: ListedAccount): string | undefined {
  const [, value] = Object.entries(fields.extra ?? {}).find(([name]) => NUMBER_FIELD.test(name)) ?? [];
  return typeof value === "string" && WHOLE_NUMBER.test(value) ? value : undefined;
}
