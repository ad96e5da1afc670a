import type { Account, Settings } from "@banking-tool/sdk";

/** An account's id is unique only within its connection. */
export interface Identity {
  id: string;
  /** `conn:` and version 2's `conn_id`, or `org:` and version 1's organization. */
  connection?: string;
}

export function identityOf({ settings, accountNumber = "" }: Account): Identity {
  const { simplefinId = accountNumber, connection } = settings;
  return { id: String(simplefinId), connection: connection === undefined ? undefined : String(connection) };
}

export function settingsFor({ id, connection }: Identity): Settings {
  return connection === undefined ? { simplefinId: id } : { simplefinId: id, connection };
}

export function keyOf({ id, connection = "" }: Identity): string {
  return `${connection}/${id}`;
}

/** Connections named by different protocol versions cannot be compared, and so contradict nothing. */
export function mayShareConnection(left: string | undefined, right: string | undefined): boolean {
  return !left || !right || left === right || left.split(":", 1)[0] !== right.split(":", 1)[0];
}

/** The listed account that is this one of the user's beyond doubt. */
export function findListed<Listed extends Identity>(
  listed: readonly Listed[],
  account: Account,
  all: readonly Account[],
): Listed | undefined {
  const own = identityOf(account);
  const sameId = listed.filter(({ id }) => id === own.id);
  const exact = sameId.find(({ connection }) => connection === own.connection);
  if (exact) return exact;
  const isUnique = sameId.length === 1 && all.filter((other) => identityOf(other).id === own.id).length <= 1;
  return isUnique ? sameId.find(({ connection }) => mayShareConnection(connection, own.connection)) : undefined;
}
