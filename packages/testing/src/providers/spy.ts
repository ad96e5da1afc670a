import { AsyncLocalStorage } from "node:async_hooks";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import {
  type Host,
  messageOf,
  type Outcome,
  type Provider,
  type ProviderDefinition,
  type Results,
} from "@banking-tool/sdk";

// What Node announces when code goes to the network without the host.
const NETWORK_CHANNELS = ["net.client.socket", "http.client.request.start", "undici:request:create"];

// One for all: before Node 24, each storage that was ever used slows every promise of the process.
const calls = new AsyncLocalStorage<{ spy: Spy; method: string }>();

/** Stands between the core and a provider: notes what passes, and lets a check change what the provider meets. */
export class Spy {
  readonly definition: ProviderDefinition;
  /** Such as `updateJob` and `the network`. */
  readonly uses: { method: string; what: string }[] = [];
  /** What the provider's methods threw. */
  readonly thrown: { method: string; message: string }[] = [];
  readonly outcomes: { id: string; outcome: Outcome }[] = [];
  /** Every secret that the provider read or stored. */
  readonly secrets = new Set<string>();

  http: (real: Host["http"]) => Host["http"] = (real) => real;
  markSending: (real: Host["markSending"]) => Host["markSending"] = (real) => real;
  /** False plays a process that dies before it can record what it did. */
  recordsOutcomes = true;

  readonly #noteNetwork = (): void => this.#note("the network");

  constructor(definition: ProviderDefinition) {
    this.definition = {
      ...definition,
      // The provider itself may be installed too.
      name: `${definition.name}-under-test`,
      create: async (user, host) =>
        this.#watch(await this.#call("create", () => definition.create(user, this.#lend(host)))),
    };
    for (const channel of NETWORK_CHANNELS) subscribe(channel, this.#noteNetwork);
  }

  stop(): void {
    for (const channel of NETWORK_CHANNELS) unsubscribe(channel, this.#noteNetwork);
  }

  #note(what: string): void {
    const call = calls.getStore();
    if (call?.spy === this) this.uses.push({ method: call.method, what });
  }

  async #call<Result>(method: string, call: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await calls.run({ spy: this, method }, call);
    } catch (error) {
      this.thrown.push({ method, message: messageOf(error) });
      throw error;
    }
  }

  #watch(provider: Provider): Provider {
    const { prepareOrder, discoverAccounts, startAuthorization, finishAuthorization, revoke } = provider;
    return {
      init: () => this.#call("init", () => provider.init?.()),
      updateJob: (request) => this.#call("updateJob", () => provider.updateJob(request)),
      prepareOrder:
        prepareOrder && ((request) => this.#call("prepareOrder", () => prepareOrder.call(provider, request))),
      addJob: (job) => this.#call("addJob", () => provider.addJob(job)),
      execute: (results) => this.#call("execute", () => provider.execute(this.#watchResults(results))),
      resetQueue: () => this.#call("resetQueue", () => provider.resetQueue?.()),
      discoverAccounts:
        discoverAccounts && (() => this.#call("discoverAccounts", () => discoverAccounts.call(provider))),
      startAuthorization:
        startAuthorization && (() => this.#call("startAuthorization", () => startAuthorization.call(provider))),
      finishAuthorization:
        finishAuthorization &&
        ((url) => this.#call("finishAuthorization", () => finishAuthorization.call(provider, url))),
      revoke: revoke && (() => this.#call("revoke", () => revoke.call(provider))),
      fini: () => this.#call("fini", () => provider.fini?.()),
    };
  }

  #watchResults(results: Results): Results {
    return {
      ...results,
      settle: (job, outcome) => {
        this.outcomes.push({ id: job.id, outcome });
        if (this.recordsOutcomes) results.settle(job, outcome);
      },
    };
  }

  #lend(host: Host): Host {
    const noted = async <Secret extends string | undefined>(lookup: Promise<Secret>): Promise<Secret> => {
      this.#note("a secret");
      const secret = await lookup;
      if (secret) this.secrets.add(secret);
      return secret;
    };
    return {
      ...host,
      http: (request) => {
        this.#noteNetwork();
        return this.http(host.http)(request);
      },
      markSending: (job, state) => this.markSending(host.markSending)(job, state),
      secrets: {
        ...host.secrets,
        get: (name, question) => noted(host.secrets.get(name, question)),
        find: (name) => noted(host.secrets.find(name)),
        set: (name, value) => {
          this.secrets.add(value);
          return host.secrets.set(name, value);
        },
      },
    };
  }
}
