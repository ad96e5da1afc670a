import { execFile, execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import pg from "pg";
import { afterAll, expect, it, vi } from "vitest";
import { itWith } from "./outside.ts";

// Debian keeps the server's programs off the PATH.
const DEBIAN = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : [];
const bin = [...debianFolders, ...process.env.PATH.split(delimiter)].find((folder) =>
  existsSync(join(folder, "initdb")),
);

export const itWithPostgres = itWith(bin ? join(bin, "initdb") : "initdb");

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

async function start() {
  const folder = mkdtempSync(join(tmpdir(), "banking-pg-"));
  // The server refuses to run as root.
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  const owner = process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
  if (owner.uid) chownSync(folder, owner.uid, owner.gid);
  const run = (program, args) =>
    promisify(execFile)(join(bin, program), ["-D", folder, ...args], { ...owner, cwd: folder });
  const port = await freePort();
  const settings = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off`;
  const control = (...args) => run("pg_ctl", ["-w", "-l", join(folder, "log"), "-o", settings, ...args]);
  await run("initdb", ["-U", "banking", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]);
  await control("start");
  return { folder, control, url: `postgres://banking@127.0.0.1:${port}` };
}

/** One real server for the test file, started when it is first needed. Call it at the top of the file. */
export function usePostgres() {
  let started = null;
  let databases = 0;
  afterAll(async () => {
    const server = await started;
    if (!server) return;
    await server.control("stop", "-m", "immediate");
    rmSync(server.folder, { recursive: true, force: true });
  });
  return {
    /** The URL of a new, empty database. */
    async database() {
      started ??= start();
      const { url } = await started;
      const name = `test_${++databases}`;
      const client = new pg.Client(`${url}/postgres`);
      await client.connect();
      await client.query(`CREATE DATABASE ${name}`).finally(() => client.end());
      return `${url}/${name}`;
    },
    /** As after a crash: every connection breaks at once. */
    crashAndRestart: async () => (await started).control("restart", "-m", "immediate"),
  };
}

/** Waits until each of the programs, named by their PGAPPNAME, has been seen to end a transaction. */
export async function untilCommitted(url, names) {
  const client = new pg.Client(url);
  await client.connect();
  const unseen = new Set(names);
  const look = async () => {
    const { rows } = await client.query("SELECT application_name FROM pg_stat_activity WHERE query = 'COMMIT'");
    for (const row of rows) unseen.delete(row.application_name);
    expect([...unseen]).toEqual([]);
  };
  await vi.waitFor(look, { timeout: 60_000, interval: 10 }).finally(() => client.end());
}

/** For `describe.each`: each store with its `it`, and a function that gives a database URL or none. */
export function bothStores() {
  return [
    { store: "SQLite", it, database: async () => undefined },
    { store: "PostgreSQL", it: itWithPostgres, database: usePostgres().database },
  ];
}
