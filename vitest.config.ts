import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{packages,plugins}/*/src/**/*.test.ts", "test/**/*.test.ts"],
    globalSetup: ["test/support/temporary-folder.ts", "test/support/build.ts"],
    setupFiles: "test/support/setup.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // A worker loads the source once for all of its files, so a test must undo what it changes in its process.
    isolate: false,
    unstubEnvs: true,
    // Inlining costs the optimiser more than it saves in code that runs so briefly.
    execArgv: ["--no-turbo-inlining"],
    // The end-to-end tests spend much of their time waiting for processes.
    maxWorkers: availableParallelism() + 1,
  },
});
