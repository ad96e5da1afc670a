import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { itWith } from "../support/outside.ts";
import { REAL_PASSPHRASE } from "../support/quick-keys.cjs";
import { startBank, userAddWords } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

const PASSWORD = 'pä<ss> & "w0rd"';
const input = `${PASSWORD}\n`;
const DEBUG = ["--loglevel", "debug", "--logfile", "debug.log"];

async function setUp(env) {
  return {
    bank: await startBank({ password: PASSWORD }),
    tool: createTool({ BANKING_PASSPHRASE: REAL_PASSPHRASE, ...env }),
  };
}

function filesHoldingThePassword(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => statSync(join(folder, name)).isFile());
  expect(files).toContain("home/banking.db");
  return files.filter((name) => readFileSync(join(folder, name), "latin1").includes("w0rd"));
}

describe("a password", () => {
  it("is stored encrypted, and is in no file, log or message, even when the bank repeats it", async () => {
    const { bank, tool } = await setUp();
    await tool.ok([...userAddWords(bank), "--password-stdin", ...DEBUG], { input });
    await tool.ok(["sync", ...DEBUG]);
    bank.fault({ kind: "ofx-status", code: 15500, at: "sign-on", message: `Wrong: ${PASSWORD}` });
    const runs = [
      await tool.run(["sync", ...DEBUG]),
      await tool.run("status"),
      await tool.run("user show bank --json"),
      await tool.run("jobs list --json"),
    ];
    expect(runs[0]).toMatchObject({ code: 3, stderr: expect.stringContaining("Wrong: [secret]") });
    expect(JSON.stringify(runs)).not.toContain("w0rd");
    expect(readFileSync(join(tool.folder, "debug.log"), "utf8")).toContain("<STMTTRN>");
    expect(filesHoldingThePassword(tool.folder)).toEqual([]);
  });

  it("needs its passphrase, which may be in a file; without it the job waits and the bank hears nothing", async () => {
    const { bank, tool } = await setUp();
    await tool.ok([...userAddWords(bank), "--password-stdin"], { input });
    await tool.ok("request --balance --account 1001");
    const requests = bank.requests.length;
    for (const BANKING_PASSPHRASE of ["", "another phrase"]) {
      expect(await tool.run("exec", { env: { BANKING_PASSPHRASE } })).toMatchObject({
        code: 3,
        stderr: expect.stringContaining("BANKING_PASSPHRASE"),
      });
    }
    expect(bank.requests).toHaveLength(requests);
    await tool.ok("exec", {
      env: { BANKING_PASSPHRASE: "", BANKING_PASSPHRASE_FILE: put(tool.folder, "phrase", `${REAL_PASSPHRASE}\r\n`) },
    });
    expect(await tool.json("jobs list")).toMatchObject([{ status: "done" }]);
  });

  it("comes from the PIN file first, then from the command, then from the store", async () => {
    const { bank, tool } = await setUp();
    await tool.ok([...userAddWords(bank), "--password-stdin"], { input });
    bank.changePassword("from the command");
    await tool.ok(["user", "edit", "bank", "--password-command", "printf 'from the command\\nuser: me\\n'"]);
    await tool.ok("sync");
    bank.changePassword("100% from the file");
    put(tool.folder, "pins", `# PINs\r\nOFX%3A%3Auserpass%3A%3A${bank.login} = "100%25 from the file"\r\n`);
    await tool.ok("-P pins sync");
    expect(bank.failedSignOns()).toBe(0);
  });

  it("from a command needs no passphrase or keyring, and a failing command is named", async () => {
    const { bank, tool } = await setUp({ BANKING_PASSPHRASE: "" });
    const file = put(tool.folder, "secret", input);
    await tool.ok([...userAddWords(bank), "--password-command", `cat ${file}`]);
    await tool.ok("sync");
    await tool.ok(["user", "edit", "bank", "--password-command", "echo vault is locked >&2; exit 2"]);
    expect(await tool.run("sync")).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/password command.*exit code 2: vault is locked/),
    });
    expect(bank.failedSignOns()).toBe(0);
  });

  it("is never quoted from a damaged PIN file", async () => {
    const { tool } = await setUp();
    put(tool.folder, "pins", 'name "w0rd\n');
    const { code, stderr } = await tool.run("-P pins listaccs");
    expect([code, stderr.includes("line 1"), stderr.includes("w0rd")]).toEqual([2, true, false]);
  });
});

describe("the keyring", () => {
  /** A session bus with an unlocked keyring, both ours, in the tool's folder. */
  async function startKeyring(tool) {
    const runtime = join(tool.folder, "run");
    mkdirSync(runtime, { mode: 0o700 });
    const env = { ...tool.env, XDG_RUNTIME_DIR: runtime, DBUS_SESSION_BUS_ADDRESS: `unix:path=${runtime}/bus` };
    // No service folders: the bus must not start a second, locked keyring on demand.
    const policy =
      '<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>';
    const config = put(
      runtime,
      "bus.conf",
      `<busconfig><type>session</type><listen>${env.DBUS_SESSION_BUS_ADDRESS}</listen>${policy}</busconfig>`,
    );
    const bus = spawn("dbus-daemon", [`--config-file=${config}`, "--nofork", "--print-address"], { env });
    await once(bus.stdout, "data");
    const keyring = spawn("gnome-keyring-daemon", ["--foreground", "--unlock", "--components=secrets"], { env });
    keyring.stdin.end("test");
    for (const child of [bus, keyring]) onTestFinished(() => void child.kill("SIGKILL"));
    return env;
  }

  itWith("dbus-daemon", "gnome-keyring-daemon")(
    "takes a password and gives it back, leaving it in no file",
    async () => {
      const { bank, tool } = await setUp({ BANKING_PASSPHRASE: "" });
      const env = await startKeyring(tool);
      await vi.waitFor(() => tool.ok([...userAddWords(bank), "--password-stdin", ...DEBUG], { input, env }), {
        timeout: 60_000,
        interval: 300,
      });
      await tool.ok(["sync", ...DEBUG], { env });
      expect(bank.failedSignOns()).toBe(0);
      expect(filesHoldingThePassword(tool.folder)).toEqual([]);
      expect(await tool.run("sync")).toMatchObject({ code: 3, stderr: expect.stringContaining("is in the keyring") });
      expect((await tool.ok("user remove bank", { env })).stderr).not.toContain("warning");
    },
  );

  it("is named with the other ways on a machine without one, before the bank is asked", async () => {
    const { bank, tool } = await setUp({ BANKING_PASSPHRASE: "" });
    const env = { DBUS_SESSION_BUS_ADDRESS: `unix:path=${tool.folder}/no-bus` };
    const { code, stderr } = await tool.run([...userAddWords(bank), "--password-stdin"], { input, env });
    expect(code).toBe(3);
    expect(stderr).toMatch(/BANKING_PASSPHRASE.*keyring.*--password-command.*-P/);
    expect(bank.requests).toEqual([]);
    expect(await tool.json("user list")).toEqual([]);
  });

  itWith("gnome-keyring-daemon")(
    "is given up on when its bus is mute, and is not touched by work that needs no secret",
    async () => {
      const { bank, tool } = await setUp({ BANKING_PASSPHRASE: "" });
      const connections = [];
      const mute = createServer((socket) => connections.push(socket.on("error", () => {}))).listen(
        join(tool.folder, "bus"),
      );
      onTestFinished(() => void mute.close());
      const env = { DBUS_SESSION_BUS_ADDRESS: `unix:path=${tool.folder}/bus` };
      for (const words of ["listaccs", "exec", "status"]) await tool.ok(words, { env });
      expect(connections).toEqual([]);
      expect(await tool.run([...userAddWords(bank), "--password-stdin"], { input, env })).toMatchObject({
        code: 3,
        stderr: expect.stringContaining("did not finish"),
      });
      expect(connections).not.toEqual([]);
    },
  );
});
