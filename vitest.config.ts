import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { importCompiledSource } from "./test/support/compiled-source.ts";
import { ENGINE_FLAGS } from "./test/support/engine-flags.mjs";
import { LongestFirst } from "./test/support/longest-first.ts";

export default defineConfig({
  // Only what Vite has compiled is watched for changes.
  plugins: process.argv.includes("run") ? [importCompiledSource] : [],
  test: {
    include: ["{packages,plugins}/*/src/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: ["test/support/temporary-folder.ts", "test/support/build.ts"],
    setupFiles: "test/support/setup.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // A worker loads the source once for all of its files, so a test must undo what it changes in its process.
    isolate: false,
    unstubEnvs: true,
    // All cores are busy, so a collector's helper threads would only wait.
    execArgv: [...ENGINE_FLAGS, "--single-threaded-gc", "--min-semi-space-size=16"],
    // The end-to-end tests spend much of their time waiting for processes and time limits.
    maxWorkers: availableParallelism() + 2,
    sequence: { sequencer: LongestFirst },
  },
});
