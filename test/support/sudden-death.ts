import Module, { createRequire } from "node:module";
import { onTestFinished } from "vitest";

const DRIVER = Number.parseInt(process.versions.node, 10) >= 24 ? "node:sqlite" : "@photostructure/sqlite";

/**
 * Plays a killed process within this one: from a chosen step on, its SQLite connection stores nothing more, and
 * so it can send nothing more. Each commit is two steps, just before it and just after it.
 */
export function mortalConnections() {
  const { DatabaseSync } = createRequire(import.meta.url)(DRIVER);
  let stepsLeft = 0;
  let hasDied = false;

  function Mortal(file) {
    const connection = new DatabaseSync(file);
    let isDead = false;
    const step = () => {
      if (--stepsLeft === 0) [isDead, hasDied] = [true, true];
      if (isDead) throw new Error("killed");
    };
    return {
      prepare: (sql) => connection.prepare(sql),
      close: () => connection.close(),
      exec(sql) {
        if (isDead && sql !== "ROLLBACK") throw new Error("killed");
        if (sql === "COMMIT") step();
        // The machine stays up, so nothing need wait for the disk.
        connection.exec(sql.replace("synchronous = FULL", "synchronous = OFF"));
        if (sql === "COMMIT") step();
      },
    };
  }

  const load = Module._load;
  Module._load = (name, ...rest) => (name === DRIVER ? { DatabaseSync: Mortal } : load(name, ...rest));
  onTestFinished(() => {
    Module._load = load;
  });

  return {
    /** Runs the work until it dies at that step, or ends. Returns whether it died. */
    async killAt(step, work) {
      [stepsLeft, hasDied] = [step, false];
      await work().catch((error) => {
        if (!hasDied) throw error;
      });
      stepsLeft = 0;
      return hasDied;
    },
  };
}
