import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { deserialize } from "node:v8";
import { FormatError, heapGuard } from "@banking-tool/sdk";

export interface WorkerLimits {
  seconds: number;
  megabytes: number;
}

// What each byte of an answer may take as objects.
const UNPACKED_BYTES = 6;

/**
 * Sends a script one message, and gives its one answer. For libraries that parse in a single call, which nothing
 * else could stop. Scripts are named `*-worker.mjs`, and the build copies them beside the bundle.
 * The answer is the bytes of `v8.serialize`, so that its size is known before it takes room in the heap.
 * It is a process, since ending a thread can abort Node 20 as a whole.
 */
export async function runWorker<Result>(script: URL, request: object, limits: WorkerLimits): Promise<Result> {
  const answer = await ask(script, request, limits);
  heapGuard()(answer.length * UNPACKED_BYTES);
  return deserialize(answer);
}

function ask(script: URL, request: object, limits: WorkerLimits): Promise<Uint8Array> {
  const beyond = (limit: string): FormatError =>
    new FormatError("limit-exceeded", `reading it takes more than the limit of ${limit}. Download a shorter period.`);
  const child = fork(fileURLToPath(script), {
    execArgv: [`--max-old-space-size=${limits.megabytes}`],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    timeout: limits.seconds * 1000,
    killSignal: "SIGKILL",
  });
  return new Promise((resolve, reject) => {
    let complaint = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      complaint = (complaint + chunk.toString()).slice(-8000);
    });
    child.once("message", (answer) => {
      resolve(answer as Uint8Array);
      child.kill("SIGKILL");
    });
    child.on("error", reject);
    child.once("close", () => {
      if (child.killed) reject(beyond(`${limits.seconds} seconds`));
      else if (/out of memory|\bOOM\b/i.test(complaint)) reject(beyond(`${limits.megabytes} MB of memory`));
      else reject(new Error(/^\w*Error: (.*)/m.exec(complaint)?.[1] ?? "its process ended without a result"));
    });
    // If it cannot take the message, it has ended, and that is reported above.
    child.send(request, () => {});
  });
}
