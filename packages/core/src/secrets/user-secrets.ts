import { oneLine, type SecretSpec, type Secrets, type Settings, SetupError } from "@banking-tool/sdk";
import { withRemedy } from "../attention/remedy.ts";
import { runChild } from "../child-process.ts";
import type { Environment } from "../environment.ts";
import type { StoredUser } from "../store/users.ts";
import { WAYS_TO_KEEP_SECRETS } from "./vault.ts";

/** One user's secrets for one run. Each is looked up once, in the sources' documented order. */
export class UserSecrets implements Secrets {
  readonly #env: Environment;
  readonly #user: StoredUser;
  readonly #pinFileKeys: Map<string, string | undefined>;
  readonly #known: Map<string, string>;

  /** `given` are secrets just typed, which come before every source. */
  constructor(
    env: Environment,
    user: StoredUser,
    provider: { secrets?: readonly SecretSpec[]; settings: Settings },
    given: Record<string, string> = {},
  ) {
    this.#env = env;
    this.#user = user;
    this.#pinFileKeys = new Map(provider.secrets?.map((spec) => [spec.name, spec.pinFileKey?.(provider.settings)]));
    this.#known = new Map();
    for (const [name, secret] of Object.entries(given)) this.#keep(name, secret);
  }

  async find(name: string): Promise<string | undefined> {
    const secret =
      this.#known.get(name) ??
      this.#env.pins.get(this.#pinFileKeys.get(name) ?? "") ??
      (await this.#fromCommand(name)) ??
      (await this.#env.vault.read(this.#user, name));
    return secret === undefined ? undefined : this.#keep(name, secret);
  }

  async get(name: string, question = `${name} for "${this.#user.name}"`): Promise<string> {
    const { prompt } = this.#env;
    const found = await this.find(name).catch((error: unknown) => {
      if (!prompt) throw error;
      this.#env.progress({ type: "login", message: (error as Error).message, user: this.#user.name });
    });
    const secret = found ?? (await prompt?.ask({ message: question, secret: true }));
    if (secret) return this.#keep(name, secret);
    const user = this.#user.name;
    const error = new SetupError("secret-unavailable", `There is no ${name} for "${user}". ${WAYS_TO_KEEP_SECRETS}`);
    throw withRemedy(error, { action: "store-secret", user });
  }

  set(name: string, value: string): Promise<void> {
    return this.#env.vault.write(this.#user, name, this.#keep(name, value));
  }

  ensureStorable(): Promise<void> {
    return this.#env.vault.ensureWritable();
  }

  conceal(value: string): void {
    this.#env.concealer.add(value);
  }

  clean(text: string): string {
    return this.#env.concealer.clean(text);
  }

  #keep(name: string, secret: string): string {
    this.conceal(secret);
    this.#known.set(name, secret);
    return secret;
  }

  async #fromCommand(name: string): Promise<string | undefined> {
    const { passwordCommand, name: userName } = this.#user;
    if (name !== "password" || !passwordCommand) return undefined;
    const result = await runChild(passwordCommand, { env: { BANKING_USER: userName }, timeoutMs: 55_000 });
    // Password managers print the password on the first line, and notes after it.
    const [password] = result.stdout.split(/\r?\n/);
    if (password && !result.failure) return password;
    if (password) this.conceal(password);
    const said = oneLine(result.stderr).trim().slice(0, 200);
    const problem = `${result.failure ?? "printed nothing"}${said ? `: ${this.#env.concealer.clean(said)}` : "."}`;
    throw new SetupError("secret-unavailable", `The password command of "${userName}" ${problem}`);
  }
}
