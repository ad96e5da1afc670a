import { expect, it } from "vitest";
import { runWorker } from "./index.ts";

function run(code, limits) {
  const script = `import { parentPort, workerData } from "node:worker_threads"; ${code}`;
  const url = new URL(`data:text/javascript,${encodeURIComponent(script)}`);
  return runWorker(url, 20, { seconds: 60, megabytes: 1000, ...limits });
}

it("gives what the script posts, or what it throws", async () => {
  expect(await run("parentPort.postMessage(workerData + 1)")).toBe(21);
  await expect(run('throw new Error("broken")')).rejects.toThrow("broken");
  await expect(run("")).rejects.toThrow("without a result");
});

it.each([
  ["runs without end", "for (;;);", { seconds: 0.2 }, "0.2 seconds"],
  ["fills the heap", "for (const all = []; ; ) all.push({ all });", { megabytes: 50 }, "50 MB"],
  ["fills memory outside it", "globalThis.all = Buffer.alloc(2e8, 1); for (;;);", { megabytes: 50 }, "50 MB"],
])("stops a script that %s", async (_, code, limits, limit) => {
  const error = { code: "limit-exceeded", message: expect.stringContaining(limit) };
  await expect(run(code, limits)).rejects.toMatchObject(error);
});
