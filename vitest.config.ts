import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const common = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  // A worker loads the source once for all of its files, so a test must undo what it changes in its process.
  isolate: false,
  unstubEnvs: true,
  setupFiles: "test/support/setup.ts",
};

export default defineConfig({
  test: {
    // The end-to-end tests spend much of their time waiting for processes.
    maxWorkers: availableParallelism() + 1,
    globalSetup: "test/support/temporary-folder.ts",
    projects: [
      { test: { ...common, name: "unit", include: ["{packages,plugins}/*/src/**/*.test.ts"] } },
      { test: { ...common, name: "whole", include: ["test/**/*.test.ts"], globalSetup: "test/support/build.ts" } },
    ],
  },
});
