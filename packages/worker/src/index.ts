import { Worker } from "node:worker_threads";
import { FormatError } from "@banking-tool/sdk";

const MEGABYTE = 2 ** 20;
const WATCH_MS = 100;

export interface WorkerLimits {
  seconds: number;
  megabytes: number;
}

/**
 * Runs a script in a thread, and gives the one message that it posts. For libraries that parse in one call, which
 * nothing else could stop. Scripts are named `*-worker.mjs`, and the build copies them beside the bundle.
 */
export async function runWorker<Result>(script: URL, workerData: unknown, limits: WorkerLimits): Promise<Result> {
  const beyond = (limit: string): FormatError =>
    new FormatError("limit-exceeded", `reading it takes more than the limit of ${limit}. Download a shorter period.`);
  const tooLarge = (): FormatError => beyond(`${limits.megabytes} MB of memory`);
  const resourceLimits = { maxOldGenerationSizeMb: limits.megabytes };
  // What a library prints must not end up in our output.
  const worker = new Worker(script, { workerData, resourceLimits, execArgv: [], stdout: true, stderr: true });
  const [started, memoryBefore] = [performance.now(), process.memoryUsage.rss()];
  let watch: NodeJS.Timeout | undefined;
  try {
    return await new Promise<Result>((resolve, reject) => {
      worker.once("message", resolve);
      worker.on("error", (error: NodeJS.ErrnoException) =>
        reject(error.code === "ERR_WORKER_OUT_OF_MEMORY" ? tooLarge() : error),
      );
      worker.once("exit", () => reject(new Error("its thread ended without a result")));
      watch = setInterval(() => {
        if (performance.now() - started > limits.seconds * 1000) reject(beyond(`${limits.seconds} seconds`));
        // Buffers and WebAssembly's memory lie outside the heap.
        if (process.memoryUsage.rss() - memoryBefore > limits.megabytes * MEGABYTE) reject(tooLarge());
      }, WATCH_MS);
    });
  } finally {
    clearInterval(watch);
    await worker.terminate();
  }
}
