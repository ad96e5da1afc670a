import type { Banking, Discovered, NewUser, ProviderDefinition, SettingChanges, User } from "@banking-tool/client";
import type { Activity } from "../activity.ts";
import { type RunSummary, summarize } from "./run-summary.ts";

/** A password command may hold the password itself, and so never reaches the page. */
export type Login = Omit<User, "passwordCommand">;

export type ProviderInfo = Pick<
  ProviderDefinition,
  "name" | "description" | "userSettings" | "accountSettings" | "secrets"
>;

export interface BankCalls {
  providers(): Promise<readonly ProviderInfo[]>;
  logins(): Promise<Login[]>;
  addLogin(input: Pick<NewUser, "name" | "provider" | "settings" | "secrets" | "timeZone">): Promise<Discovered>;
  editLogin(input: { name: string; settings: SettingChanges }): Promise<void>;
  setSecrets(input: { name: string; secrets: Record<string, string> }): Promise<{ warnings: string[] }>;
  resumeLogin(input: { name: string }): Promise<void>;
  findAccounts(input: { name: string }): Promise<Discovered>;
  /** A consent, and at once all history: banks give the older part only in a consent's first hour. */
  authorize(input: { name: string }): Promise<RunSummary>;
  removeLogin(input: { name: string }): Promise<{ warnings: string[] }>;
}

export function bankCalls(banking: Banking, activity: Activity): BankCalls {
  const { users, formats } = banking;
  return {
    providers: async () =>
      formats.providers.map(({ name, description, userSettings, accountSettings, secrets }) => ({
        name,
        description,
        userSettings,
        accountSettings,
        secrets,
      })),
    logins: async () => (await users.list()).map(({ passwordCommand: _command, ...login }) => login),
    addLogin: ({ name, provider, settings, secrets, timeZone }) =>
      activity.run("Checking the login", async (signal) => {
        const { user: _user, ...found } = await users.add({ name, provider, settings, secrets, timeZone, signal });
        return found;
      }),
    editLogin: async ({ name, settings }) => void (await users.edit(name, { settings })),
    setSecrets: ({ name, secrets }) => activity.run("Storing", () => users.setSecrets(name, secrets)),
    resumeLogin: ({ name }) => users.resume(name),
    findAccounts: ({ name }) => activity.run("Asking for accounts", (signal) => users.refresh(name, { signal })),
    authorize: ({ name }) =>
      activity.run("Getting your consent", async (signal) => {
        const { warnings } = await users.authorize(name, { signal });
        const summary = summarize(await banking.sync({ accounts: { user: name }, signal }));
        return { ...summary, notes: [...warnings, ...summary.notes] };
      }),
    removeLogin: ({ name }) => activity.run("Removing the login", () => users.remove(name)),
  };
}
