import type { Environment } from "../environment.ts";
import type { History } from "../history/history.ts";
import type { StoredAccount } from "../store/accounts.ts";
import type { Finding } from "./item.ts";

export interface FinderInput {
  env: Environment;
  history: History;
  accounts: readonly StoredAccount[];
}

/** Derives items from the present state, so that they end by themselves with their cause. */
export type Finder = (input: FinderInput) => Promise<Finding[]>;
