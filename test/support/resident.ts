import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";

const END_MARK = randomUUID();
const END = new RegExp(`${END_MARK}(\\d+)\n$`);
const READ_AT_START = /^(NODE_|UV_|SSL_|OPENSSL_|LC_|LANG|TZ$)/;

/** The processes that wait for a command, by what Node read from their environment as it started. */
const idle = new Map();

function startResident(cli, startEnv) {
  const args = [join(import.meta.dirname, "resident-process.mjs"), cli, END_MARK];
  const child = spawn(process.execPath, args, { env: startEnv, stdio: ["ignore", "pipe", "pipe", "ipc"] });
  // It ends by itself when this process does.
  for (const handle of [child, child.channel, child.stdout, child.stderr]) handle.unref();
  return child;
}

/** Runs the command in a process that may have run others, and gives its exit code and output. */
export async function runInResident(cli, { env: given, ...command }) {
  const settings = Object.entries(given).filter(([, value]) => value !== undefined);
  const startEnv = Object.fromEntries(settings.filter(([name]) => READ_AT_START.test(name)));
  const kind = JSON.stringify(startEnv);
  const child = idle.get(kind)?.connected ? idle.get(kind) : startResident(cli, startEnv);
  idle.delete(kind);
  let hasEnded = false;
  onTestFinished(() => void (hasEnded || child.kill("SIGKILL")));

  // If it cannot take the message, it has ended, and that is reported below.
  child.send({ ...command, env: Object.fromEntries(settings) }, () => {});
  const [stdout, stderr] = await Promise.all([untilEnd(child.stdout), untilEnd(child.stderr)]);
  const output = { stdout: stdout.text, stderr: stderr.text };
  hasEnded = true;
  if (stderr.code === undefined) {
    if (child.exitCode === null && child.signalCode === null) await once(child, "exit");
    return { code: child.exitCode, signal: child.signalCode, ...output };
  }
  idle.set(kind, child);
  return { code: Number(stderr.code), signal: null, ...output };
}

/** What one command writes. The exit code follows it, unless the process ends with the command. */
function untilEnd(stream) {
  return new Promise((resolve) => {
    let [text, tail] = ["", ""];
    const finish = (end) => {
      stream.off("data", read).off("close", closed);
      resolve({ text: text.slice(0, text.length - (end?.[0].length ?? 0)), code: end?.[1] });
    };
    const closed = () => finish();
    const read = (piece) => {
      text += piece;
      tail = (tail + piece).slice(-100);
      if (END.test(tail)) finish(END.exec(tail));
    };
    stream.setEncoding("utf8").on("data", read).on("close", closed);
  });
}
