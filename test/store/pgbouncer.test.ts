import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { itWith } from "../support/outside.ts";
import { newDatabase } from "../support/postgres.ts";
import { freePort } from "../support/postgres-server.ts";
import { essence, withLogin } from "../support/sandbox.ts";
import { put } from "../support/scratch.ts";

const PGBOUNCER = "/usr/sbin/pgbouncer";

/** The URL of a new database behind a PgBouncer that has its default settings but for the mode. */
async function pooledDatabase(mode) {
  const url = new URL(await newDatabase());
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), "banking-pooler-"));
  chmodSync(folder, 0o755);
  const settings = [
    "[databases]",
    `* = host=127.0.0.1 port=${url.port} user=banking`,
    "[pgbouncer]",
    "listen_addr = 127.0.0.1",
    `listen_port = ${port}`,
    "unix_socket_dir =",
    "auth_type = any",
    `pool_mode = ${mode}`,
  ];
  const file = put(folder, "pgbouncer.ini", `${settings.join("\n")}\n`);
  // It refuses to run as root.
  const child = spawn(PGBOUNCER, [...(process.getuid() === 0 ? ["-u", "nobody"] : []), file]);
  onTestFinished(() => {
    child.kill("SIGKILL");
    rmSync(folder, { recursive: true });
  });
  await new Promise((resolve, reject) => {
    child.stderr.on("data", (text) => String(text).includes("process up") && resolve());
    once(child, "exit").then(() => reject(new Error("PgBouncer ended")));
  });
  url.port = port;
  return url.href;
}

for (const mode of ["session", "transaction"]) {
  itWith(PGBOUNCER)(`fetches and pays through PgBouncer in ${mode} mode`, async () => {
    const { bank, banking, account } = await withLogin({ database: await pooledDatabase(mode) });
    await banking.queue.enqueue({ type: "transfer", account, amount: "5:USD", party: { accountNumber: "1002" } });
    await banking.queue.execute();
    expect((await banking.sync()).failures).toEqual([]);
    expect(bank.payments()).toHaveLength(1);
    const rows = await banking.history.transactions({ accounts: { accountNumber: "1001" } });
    expect(essence(rows)).toEqual(essence(bank.rows("1001")));
    expect(await banking.status()).toEqual([]);
  });
}
