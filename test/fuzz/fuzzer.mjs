import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { text } from "node:stream/consumers";
import { build } from "esbuild";
import { bundleOptions, copyWorkers, root } from "../../packages/build/src/bundle.mjs";
import { ENGINE_FLAGS } from "../support/engine-flags.mjs";

const HEAP_MB = 256;
const QUICK_KEYS = join(root, "test/support/quick-keys.cjs");

async function startWorker(script, args) {
  const execArgv = [`--max-old-space-size=${HEAP_MB}`, ...ENGINE_FLAGS, "--require", QUICK_KEYS];
  const child = fork(script, args, { cwd: root, execArgv, stdio: ["ignore", "ignore", "pipe", "ipc"] });
  const death = text(child.stderr).then((stderr) => ({ outcome: "crash", reason: stderr }));
  const started = await Promise.race([once(child, "message"), death]);
  if (started.outcome) throw new Error(`The fuzzer did not start: ${started.reason}`);
  const stop = () => {
    child.kill("SIGKILL");
    return death;
  };
  return { child, targets: started[0], death, stop };
}

/** Tries cases in another process, which can be ended when one hangs or fills the heap. */
export async function startFuzzer({ entry = "test/fuzz/worker.ts", patienceMs = 30_000 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "banking-fuzz-"));
  const outdir = join(root, "node_modules/.cache", basename(folder));
  const inputFile = join(folder, "input");
  await build({ ...bundleOptions(), entryPoints: { worker: entry }, outdir });
  copyWorkers(outdir);

  const start = () => startWorker(join(outdir, "worker.js"), [folder, inputFile]);
  let worker = await start();

  async function ask(request) {
    worker.child.send(request);
    const answer = await Promise.race([
      once(worker.child, "message", { signal: AbortSignal.timeout(patienceMs) }).then(
        ([message]) => message,
        () => ({ outcome: "hang", reason: `no answer within ${patienceMs / 1000} s` }),
      ),
      worker.death,
    ]);
    if (answer.reason === undefined) return answer;
    await worker.stop();
    worker = await start();
    return answer;
  }

  return {
    targets: worker.targets,

    /** Tries each seed. Gives how many inputs were read and refused, and each that crashed or hung. */
    async run(target, seeds) {
      const tally = { read: 0, refused: 0, faults: [] };
      for (const seed of seeds) {
        const { outcome, reason } = await ask({ target, seed });
        if (reason === undefined) tally[outcome]++;
        else {
          const message = `${outcome} in \`npm run fuzz -- ${target} --seed ${seed}\`: ${reason}`;
          tally.faults.push({ seed, message, input: readFileSync(inputFile, { flag: "a+" }) });
        }
      }
      return tally;
    },

    async close() {
      await worker.stop();
      for (const made of [folder, outdir]) rmSync(made, { recursive: true, force: true });
    },
  };
}
