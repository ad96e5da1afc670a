import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { put, scratch } from "../../../test/support/scratch.ts";
import { runWorker } from "./index.ts";

function run(code, limits) {
  const script = put(
    scratch(),
    "a-worker.mjs",
    `import { serialize } from "node:v8"; process.once("message", ({ bytes }) => { ${code} });`,
  );
  return runWorker(pathToFileURL(script), { bytes: Uint8Array.of(20) }, { seconds: 60, megabytes: 1000, ...limits });
}

it("gives what the script answers, or what it throws", async () => {
  expect(await run("process.send(serialize(bytes[0] + 1))")).toBe(21);
  await expect(run('throw new Error("broken")')).rejects.toThrow(/^broken$/);
  await expect(run("process.exit()")).rejects.toThrow("without a result");
});

it.each([
  ["runs without end", "for (;;);", { seconds: 0.5 }, "0.5 seconds"],
  ["fills the heap", "for (const all = []; ; ) all.push({ all });", { megabytes: 30 }, "30 MB"],
])("stops a script that %s", async (_, code, limits, limit) => {
  const error = { code: "limit-exceeded", message: expect.stringContaining(limit) };
  await expect(run(code, limits)).rejects.toMatchObject(error);
});
