// Runs one command after another, which spares them the start of Node and of the built script.
// A command that leaves anything behind ends this process as it would have ended its own.
import { readFileSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { Readable } from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { ENGINE_FLAGS } from "./engine-flags.mjs";

const MOST_BYTES = 400e6;

const [cli, endMark] = process.argv.slice(2);
const url = pathToFileURL(cli).href;
const { exit, stdout, stderr } = process;
const LISTENERS = [
  [process, "SIGINT"],
  [process, "SIGTERM"],
  [process, "uncaughtException"],
  [stdout, "error"],
  [stderr, "error"],
];

function scriptOf(name) {
  const filename = join(dirname(cli), `${name}.js`);
  const cachedData = readFileSync(join(dirname(cli), `${name}.compiled`));
  return new Script(readFileSync(filename, "latin1"), { filename, cachedData }).runInThisContext();
}

// Node and the command both remember a module of the user's. After one, the next command gets a new address for it,
// and a new instance of the script.
let [runs, hasImported] = [0, false];
const launcher = {
  url,
  run: (name) => scriptOf(name)(launcher, createRequire(url)),
  importUrl(module) {
    hasImported = true;
    return import(`${module}?run=${runs}`);
  },
};

// A hook in Node's loader stays for good.
let hasHook = false;
const { register } = Module;
Module.register = (...args) => {
  hasHook = true;
  register(...args);
};

const script = scriptOf("command");
let command = null;
const leftovers = () => [...process.getActiveResourcesInfo(), process.listenerCount("exit")].join();

process.on("message", async ({ args, cwd, env, input = "" }) => {
  process.channel.unref();
  if (!command || hasImported) command = script(launcher, createRequire(url));
  [runs, hasImported] = [runs + 1, false];
  process.argv = [process.execPath, cli, ...args];
  process.exitCode = undefined;
  process.chdir(cwd);
  Object.defineProperty(process, "stdin", {
    value: Readable.from(input ? [Buffer.from(input)] : []),
    configurable: true,
  });
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
  await nextTurn();
  const before = leftovers();

  await new Promise((resolve) => {
    process.exit = resolve;
    command.main();
  });

  process.exit = exit;
  for (const [emitter, event] of LISTENERS) emitter.removeAllListeners(event);
  // Sockets and children that were closed last are listed for a little longer.
  for (let tries = 0; tries < 20 && leftovers() !== before; tries++) await sleep(2);
  if (hasHook || leftovers() !== before || process.memoryUsage.rss() > MOST_BYTES) process.exit();
  // Set earlier, these would make V8 refuse what the build compiled.
  for (const flag of ENGINE_FLAGS) setFlagsFromString(flag);
  process.channel.ref();
  for (const stream of [stdout, stderr]) stream.write(`${endMark}${process.exitCode ?? 0}\n`);
});
