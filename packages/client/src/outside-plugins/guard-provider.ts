import { BankingError, type Capability, messageOf, type Provider, type ProviderDefinition } from "@banking-tool/sdk";
import { catchingStrays, failingOnStrays } from "./stray-errors.ts";

/** The core names a provider that throws or hangs in a call. This adds the faults that types would have prevented. */
export function guardProvider(definition: ProviderDefinition): ProviderDefinition {
  const { name, migrateSettings, loginKey } = definition;
  const named =
    <Args extends unknown[], Result>(method: (...args: Args) => Result, owner: object = definition) =>
    (...args: Args): Result => {
      try {
        const result = method.apply(owner, args);
        if (result === undefined || result instanceof Promise) throw new Error("it must return its result at once.");
        return result;
      } catch (error) {
        throw new BankingError(
          "provider-crashed",
          `The provider "${name}" failed in ${method.name}: ${messageOf(error)}`,
        );
      }
    };
  return {
    ...definition,
    migrateSettings: migrateSettings && named(migrateSettings),
    loginKey: loginKey && named(loginKey),
    secrets: definition.secrets?.map((spec) => ({
      ...spec,
      pinFileKey: spec.pinFileKey && named(spec.pinFileKey, spec),
    })),
    async create(user, host): Promise<Provider> {
      const late = (error: unknown): void =>
        host.log.warn({ user: user.name }, `The provider "${name}" threw outside its calls: ${messageOf(error)}`);
      return guardInstance(await failingOnStrays(() => definition.create(user, host), late), late);
    },
  };
}

function guardInstance(provider: Provider, late: (error: unknown) => void): Provider {
  let pays = false;
  // A payment may be on its way, and only the provider can still learn what became of it.
  const call = async <Result>(method: () => Result | Promise<Result>): Promise<Result> =>
    pays ? catchingStrays(method, late) : failingOnStrays(method, late);
  const { prepareOrder, discoverAccounts } = provider;
  return {
    init: () => call(() => provider.init?.()),
    updateJob: async (request) => checkCapability(await call(() => provider.updateJob(request))),
    prepareOrder: prepareOrder && ((request) => call(() => prepareOrder.call(provider, request))),
    addJob(job): Promise<void> {
      pays ||= "order" in job;
      return call(() => provider.addJob(job));
    },
    execute: (results) => call(() => provider.execute(results)),
    resetQueue: () => call(() => provider.resetQueue?.()),
    discoverAccounts: discoverAccounts && (() => call(() => discoverAccounts.call(provider))),
    fini: () => call(() => provider.fini?.()),
  };
}

function checkCapability(capability: Capability | undefined): Capability {
  if (typeof capability?.available !== "boolean") throw new Error("updateJob must return { available, limits }.");
  return { ...capability, limits: capability.limits ?? {} };
}
