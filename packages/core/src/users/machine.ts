import type { Environment } from "../environment.ts";
import type { User } from "../store/users.ts";

/** Whether another machine on the shared database does this user's jobs. */
export function isElsewhere(env: Environment, { machine }: User): boolean {
  return Boolean(env.db.shared && machine && machine !== env.machine);
}
