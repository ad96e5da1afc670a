import {
  BankingError,
  type Capability,
  isBankingError,
  messageOf,
  type Provider,
  type ProviderDefinition,
} from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { catchingStrays, failingOnStrays } from "./stray-errors.ts";
import { Watchdog } from "./watchdog.ts";

/** Stands around every call into one provider, built-in or not, so that a crash, a stray error or a hang is named. */
export class Guard {
  readonly watchdog: Watchdog;
  readonly #env: Environment;
  readonly #user: { name: string; provider: string };
  readonly #signal: AbortSignal;
  /** Once it has a payment, a stray error no longer ends a call: only the provider can learn what became of it. */
  holdsPayment = false;

  constructor(env: Environment, user: { name: string; provider: string }, signal: AbortSignal) {
    this.#env = env;
    this.#user = user;
    this.#signal = signal;
    this.watchdog = new Watchdog(user.provider, env.timing.pluginTimeoutMs);
  }

  async call<Result>(method: () => Result | Promise<Result>): Promise<Result> {
    const { name, provider } = this.#user;
    const late = (error: unknown): void =>
      this.#env.log.warn({ user: name }, `The provider "${provider}" threw outside its calls: ${messageOf(error)}`);
    const run = (): Result | Promise<Result> =>
      this.holdsPayment ? catchingStrays(method, late) : failingOnStrays(method, late);
    try {
      return await this.watchdog.watch(run, this.#signal);
    } catch (error) {
      throw providerError(this.#env, provider, error);
    }
  }
}

/** Any error from a provider as a typed one that holds no secret. */
export function providerError(env: Environment, provider: string, error: unknown): BankingError {
  if (!isBankingError(error)) {
    env.log.debug({ error }, "provider crashed");
    const message = `The provider "${provider}" failed: ${messageOf(error)}`;
    return new BankingError("provider-crashed", env.concealer.clean(message));
  }
  error.message = env.concealer.clean(error.message);
  error.stack = env.concealer.clean(error.stack ?? "");
  return error;
}

/** The provider with all its methods, and with what `updateJob` returns checked: types do not bind JavaScript. */
export function withCheckedCapabilities(provider: Provider): Provider {
  const updateJob: Provider["updateJob"] = async (request) => {
    const capability: Capability | undefined = await provider.updateJob(request);
    if (typeof capability?.available !== "boolean") throw new Error("updateJob must return { available, limits }.");
    return { ...capability, limits: capability.limits ?? {} };
  };
  return new Proxy({} as Provider, {
    get(_, name): unknown {
      const member = name === "updateJob" ? updateJob : Reflect.get(provider, name);
      return typeof member === "function" ? member.bind(provider) : member;
    },
  });
}

/** Names the provider when one of its definition's synchronous functions misbehaves. */
export function guardDefinition(definition: ProviderDefinition): ProviderDefinition {
  const { name, migrateSettings, loginKey } = definition;
  const named =
    <Args extends unknown[], Result>(method: (...args: Args) => Result, owner: object = definition) =>
    (...args: Args): Result => {
      try {
        const result = method.apply(owner, args);
        if (result === undefined || result instanceof Promise) throw new Error("it must return its result at once.");
        return result;
      } catch (error) {
        if (isBankingError(error)) throw error;
        const message = `The provider "${name}" failed in ${method.name}: ${messageOf(error)}`;
        throw new BankingError("provider-crashed", message);
      }
    };
  return {
    ...definition,
    create: (user, host) => definition.create(user, host),
    migrateSettings: migrateSettings && named(migrateSettings),
    loginKey: loginKey && named(loginKey),
    secrets: definition.secrets?.map((spec) => ({
      ...spec,
      pinFileKey: spec.pinFileKey && named(spec.pinFileKey, spec),
    })),
  };
}
