import { selectUsers } from "../../store/users.ts";
import type { FinderInput } from "../finder.ts";
import type { Finding } from "../item.ts";

export async function findInLogins({ env }: FinderInput): Promise<Finding[]> {
  const plugins = env.registry.failures.map(
    ({ message }): Finding => ({ code: "plugin-failed", message, remedy: { action: "mend-settings" } }),
  );
  const halts = (await selectUsers(env.db)).flatMap(({ id, name, halt }): Finding[] => {
    if (!halt) return [];
    const message = `The login "${name}" is halted: ${halt.message}`;
    return [
      { code: "login-halted", key: halt.since, userId: id, message, remedy: { action: "resume-login", user: name } },
    ];
  });
  return [...plugins, ...halts];
}
