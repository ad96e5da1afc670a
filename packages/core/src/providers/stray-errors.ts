import { AsyncLocalStorage } from "node:async_hooks";

type Catcher = (error: unknown) => void;

// Timers, sockets and promises remember on whose behalf they were made.
const catchers = new AsyncLocalStorage<Catcher>();

/** Runs a plugin's code. What it throws later, from a timer or a forgotten promise, goes to `catcher`. */
export function catchingStrays<Result>(call: () => Result, catcher: Catcher): Result {
  if (!process.listeners("uncaughtException").includes(route)) process.on("uncaughtException", route);
  return catchers.run(catcher, call);
}

/** Like `catchingStrays`, but a stray error fails the call for as long as that runs. */
export async function failingOnStrays<Result>(call: () => Result | Promise<Result>, late: Catcher): Promise<Result> {
  let catcher = late;
  try {
    return await new Promise<Result>((resolve, reject) => {
      catcher = reject;
      catchingStrays(
        async () => call(),
        (error) => catcher(error),
      ).then(resolve, reject);
    });
  } finally {
    catcher = late;
  }
}

function route(error: Error): void {
  const catcher = catchers.getStore();
  if (catcher) catchers.exit(catcher, error);
  else if (process.listenerCount("uncaughtException") === 1) {
    // It is not a plugin's, and ends the process as it would have without this listener.
    process.off("uncaughtException", route);
    process.nextTick(() => {
      throw error;
    });
  }
}
