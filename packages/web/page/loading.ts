import type { Api } from "@banking-tool/web";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { call, type Input, type Output } from "./connection.ts";
import { Shared, useShared } from "./shared-state.ts";

const revision = new Shared(0);

/** Loads anew all that is on the screen. */
export function refresh(): void {
  revision.set(revision.value + 1);
}

export interface Load<Data> {
  /** While newer data loads, the older stays. */
  data?: Data;
  error?: Error;
  isDone: boolean;
  isStale?: boolean;
}

/** `after` lets the quick parts of a screen come first, since the server does one thing at a time. */
export function useLoad<Name extends keyof Api>(
  name: Name,
  input?: Input<Name>,
  after: Load<unknown> = { isDone: true },
): Load<Output<Name>> {
  const current = useShared(revision);
  const key = JSON.stringify([name, input]);
  const [load, setLoad] = useState<Load<Output<Name>> & { key?: string }>({ isDone: false });
  // A plain effect would wait for the next paint before it asks.
  useLayoutEffect(() => {
    let isWanted = true;
    if (after.isDone) {
      call(name, input).then(
        (data) => isWanted && setLoad({ data, isDone: true, key }),
        (error: Error) => isWanted && setLoad({ error, isDone: true, key }),
      );
    }
    return () => {
      isWanted = false;
    };
  }, [key, current, after.isDone]);
  return { ...load, isStale: load.key !== key };
}

/** How many changes this tab is waiting for. */
export const changing = new Shared(0);

export interface Action {
  isBusy: boolean;
  error?: Error;
  /** Does nothing while its last work is under way, so a double click counts once. */
  run(work: () => unknown): Promise<void>;
}

/** For work that changes something. Afterwards the screen is loaded anew, unless it `keepsScreen`. */
export function useAction({ keepsScreen = false } = {}): Action {
  const isRunning = useRef(false);
  const [state, setState] = useState<Omit<Action, "run">>({ isBusy: false });
  async function run(work: () => unknown): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    changing.set(changing.value + 1);
    try {
      await work();
      setState({ isBusy: false });
    } catch (error) {
      setState({ isBusy: false, error: error as Error });
    }
    isRunning.current = false;
    changing.set(changing.value - 1);
    if (!keepsScreen) refresh();
  }
  return { ...state, run };
}
