import type { RequestKind, SandboxRequest } from "./exchange.ts";

/** Which requests are meant, and at what moment. */
export interface Target {
  only?: RequestKind;
  login?: string;
  /** Before or after the bank has acted on the request. */
  when?: "before" | "after";
}

export interface SimpleFinProblem {
  /** Such as `con.auth` or `act.failed`. Version 1 gives the message alone. */
  code: string;
  message: string;
  /** An account's number. */
  account?: string;
}

export type FaultEffect =
  | { kind: "http-status"; status: number; body?: string; headers?: Record<string, string> }
  | { kind: "html" }
  /** Refuses the request as Cloudflare does, with HTTP 403 and "error code: 1010". */
  | { kind: "firewall" }
  /** Compresses the reply unasked. By default with gzip. */
  | { kind: "compressed"; encoding?: "gzip" | "deflate" | "br" }
  | { kind: "slow"; ms: number }
  /** Closes the connection, with no reply or in the middle of it. */
  | { kind: "drop"; partWay?: boolean }
  /** Never replies. */
  | { kind: "silent" }
  /** Sound HTTP around a damaged body, or around its first half. */
  | { kind: "garbled" | "cut-off" }
  /** Sends the reply in a hundred pieces, `ms` apart. */
  | { kind: "trickle"; ms: number }
  /** Sends blanks after the reply for as long as the client reads. */
  | { kind: "endless" }
  /** Gives this status to the sign-on, or to each request within (those for one account, if it is named). */
  | { kind: "ofx-status"; code: number; message?: string; at?: "sign-on" | "request"; account?: string }
  /** Refuses with one of Enable Banking's errors, such as `ASPSP_TIMEOUT`; with `account`, only that account's requests. */
  | { kind: "enable-banking-error"; error: string; status?: number; message?: string; account?: string }
  /** Gives this return code to a FinTS order, or to its whole message. An error takes the place of the answer. */
  | { kind: "fints-code"; code: string; message?: string; at?: "order" | "message" }
  /** Reports errors beside the data, and leaves out the accounts with the numbers in `omit`. */
  | { kind: "simplefin-errors"; errors: SimpleFinProblem[]; omit?: string[] };

/** `times` is how many requests it strikes; by default all, until it is cleared. */
export type Fault = FaultEffect & Target & { times?: number };

export interface Hold {
  /** Resolves when a request is waiting. */
  reached: Promise<SandboxRequest>;
  /** Lets it go on, even if its client has died. Resolves once the bank has acted on it. */
  release(): Promise<void>;
}

const DAMAGE_TO_REPLIES: ReadonlySet<Fault["kind"]> = new Set(["garbled", "cut-off", "trickle", "endless"]);

/** By default, damage to a reply comes after the bank has acted, and every other fault before. */
export function strikesAfter(fault: Fault): boolean {
  return fault.when ? fault.when === "after" : DAMAGE_TO_REPLIES.has(fault.kind);
}

function isMeant(target: Target, request: SandboxRequest): boolean {
  return (!target.only || request.kinds.includes(target.only)) && (!target.login || target.login === request.login);
}

/** The faults that are switched on. A request meets the oldest that is meant for it. */
export class Faults {
  readonly #active = new Set<{ fault: Fault; left: number }>();

  add(fault: Fault): { clear(): void } {
    const entry = { fault, left: fault.times ?? Number.POSITIVE_INFINITY };
    this.#active.add(entry);
    return { clear: () => void this.#active.delete(entry) };
  }

  clear(): void {
    this.#active.clear();
  }

  take(request: SandboxRequest): Fault | undefined {
    const entry = [...this.#active].find(({ fault, left }) => left > 0 && isMeant(fault, request));
    if (entry && --entry.left === 0) this.#active.delete(entry);
    return entry?.fault;
  }
}

interface Trap {
  target: Target;
  spring(request: SandboxRequest, acted: Promise<void>): Promise<void>;
}

/** Each hold stops one request. */
export class Holds {
  readonly #set = new Set<Trap>();

  add(target: Target): Hold {
    const reached = deferred<SandboxRequest>();
    const released = deferred<void>();
    let heldActed: Promise<void> | undefined;
    const trap: Trap = {
      target,
      spring(request, acted) {
        heldActed = acted;
        reached.resolve(request);
        return released.promise;
      },
    };
    this.#set.add(trap);
    return {
      reached: reached.promise,
      release: async () => {
        this.#set.delete(trap);
        released.resolve();
        await heldActed;
      },
    };
  }

  async pass(request: SandboxRequest, when: "before" | "after", acted: Promise<void>): Promise<void> {
    const trap = [...this.#set].find(({ target }) => (target.when ?? "before") === when && isMeant(target, request));
    if (!trap) return;
    this.#set.delete(trap);
    await trap.spring(request, acted);
  }
}

export function deferred<Value>(): { promise: Promise<Value>; resolve(value: Value): void } {
  let resolve: (value: Value) => void = () => {};
  const promise = new Promise<Value>((settle) => {
    resolve = settle;
  });
  return { promise, resolve };
}
