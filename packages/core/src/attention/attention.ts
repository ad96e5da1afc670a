import { existsSync } from "node:fs";
import { isAbsolute } from "node:path";
import { BankingError, type Notice, type Notices, quote } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import type { History } from "../history/history.ts";
import { recoverJobs } from "../queue/lease.ts";
import { selectAccounts } from "../store/accounts.ts";
import { deleteDismissal, insertDismissal, selectDismissals, selectRaisedItems } from "../store/attention.ts";
import { selectUsers } from "../store/users.ts";
import { isElsewhere } from "../users/machine.ts";
import type { Finder } from "./finder.ts";
import { findInFetching } from "./finders/fetching.ts";
import { findInHistory } from "./finders/history.ts";
import { findInLogins } from "./finders/logins.ts";
import { findInPayments } from "./finders/payments.ts";
import { findInSchedules } from "./finders/schedules.ts";
import { type Finding, type Item, idOf } from "./item.ts";
import { noticesOf } from "./notices.ts";
import { withRemedy } from "./remedy.ts";

const FINDERS: readonly Finder[] = [findInLogins, findInFetching, findInPayments, findInSchedules, findInHistory];

/** The one list of what needs a person. An item lasts until its cause is gone or it is dismissed. */
export class Attention implements Notices {
  readonly #env: Environment;
  readonly #history: History;
  readonly #finders: readonly Finder[];

  /** @internal */
  constructor(env: Environment, history: History, moreFinders: readonly Finder[] = []) {
    this.#env = env;
    this.#history = history;
    this.#finders = [...FINDERS, ...moreFinders];
  }

  /** Empty when all is well. */
  async list(): Promise<Item[]> {
    const { db } = this.#env;
    const dismissed = await selectDismissals(db);
    const items = await this.#all();
    // A dismissal ends with its item, so that the same trouble shows again when it comes back.
    const present = new Set(items.map(({ id }) => id));
    for (const id of dismissed) if (!present.has(id)) await db.transaction((tx) => deleteDismissal(tx, id));
    return items.filter(({ id, dismissible }) => !(dismissible && dismissed.has(id)));
  }

  /** Puts one item away, and returns it. */
  async dismiss(id: string): Promise<Item> {
    const item = (await this.#all()).find((candidate) => candidate.id === id);
    if (!item) throw new BankingError("no-such-item", `Nothing with the id ${quote(id)} needs you.`);
    if (!item.dismissible) {
      const error = new BankingError("not-dismissible", `That cannot be dismissed. ${item.message}`);
      throw withRemedy(error, item.remedy);
    }
    await this.#env.db.transaction((tx) => insertDismissal(tx, id));
    return item;
  }

  /** Adds an item of your own. */
  raise(notice: Notice): Promise<void> {
    return noticesOf(this.#env).raise(notice);
  }

  clear(code: string, key?: string): Promise<void> {
    return noticesOf(this.#env).clear(code, key);
  }

  replace(code: string, notices: readonly Omit<Notice, "code">[]): Promise<void> {
    return noticesOf(this.#env).replace(code, notices);
  }

  async #all(): Promise<Item[]> {
    const env = this.#env;
    await recoverJobs(env);
    const input = { env, history: this.#history, accounts: await selectAccounts(env.db) };
    const findings: (Finding & { id?: string; since?: string })[][] = [];
    for (const find of this.#finders) findings.push(await find(input));
    const users = await selectUsers(env.db);
    // An item about a file ends with the file, where this machine can tell.
    const isGone = ({ file, userId }: Finding): boolean => {
      const isOurs = users.some((user) => user.id === userId && user.machine && !isElsewhere(env, user));
      return isOurs && file !== undefined && isAbsolute(file) && !existsSync(file);
    };
    findings.push((await selectRaisedItems(env.db)).filter((item) => !isGone(item)));
    const names = new Map(users.map(({ id, name }) => [id, name]));
    const items = findings.flat().map((finding): Item => {
      const { id = idOf(finding), code, message, key: _key, userId, dismissible = true, ...rest } = finding;
      const user = names.get(userId ?? "");
      // The user may have been renamed, and the account merged, since the item was raised.
      const remedy = { ...finding.remedy };
      if ("user" in remedy && user) remedy.user = user;
      if ("accountId" in remedy && finding.accountId) remedy.accountId = finding.accountId;
      return { id, code, message, ...rest, remedy, user, dismissible };
    });
    return [...new Map(items.map((item) => [item.id, item])).values()];
  }
}
