import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { put, scratch } from "./scratch.ts";

/** AqBanking's own tools, set up as a PIN/TAN user of the sandbox bank. They type the TAN when they are asked. */
export async function aqbankingAt(bank) {
  const folder = scratch();
  const settings = join(folder, "aqbanking");
  const pins = put(folder, "pins", `PIN_${bank.fintsBankCode}_${bank.login} = "${bank.password}"\n`);

  async function run(program, words) {
    const env = { PATH: process.env.PATH, HOME: folder, TZ: "UTC" };
    const child = spawn(program, ["-D", settings, "-P", pins, ...words.split(" ")], { cwd: folder, env });
    onTestFinished(() => void child.kill("SIGKILL"));
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => {
        output[name] += text;
        // What is typed before the question is lost.
        if (text.includes("Input:")) child.stdin.write(`${bank.fints.tan}\n`);
      });
    }
    const [code] = await once(child, "close");
    if (code !== 0) throw new Error(`${program} ${words} exited ${code}\n${output.stdout}${output.stderr}`);
    return output.stdout;
  }

  const server = `-b ${bank.fintsBankCode} -u ${bank.login} -N Demo -s ${bank.fintsUrl} --hbciversion=300`;
  const steps = [
    `adduser -t pintan --context=1 ${server}`,
    "getbankinfo -u 1",
    "getsysid -u 1",
    "setitanmode -u 1 -m 6942",
  ];
  for (const step of [...steps, "getaccounts -u 1", "getaccsepa -a 2"]) await run("aqhbci-tool4", `-n ${step}`);
  return { settings, pins, cli: (words) => run("aqbanking-cli", words) };
}
