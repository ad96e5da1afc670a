import { execFile, execFileSync } from "node:child_process";
import { chownSync, existsSync, mkdirSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";

// Debian keeps the server's programs off the PATH.
const DEBIAN = "/usr/lib/postgresql";
const debianFolders = existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, "bin")) : [];
const bin = [...debianFolders, ...process.env.PATH.split(delimiter)].find((folder) =>
  existsSync(join(folder, "initdb")),
);

export const INITDB = bin ? join(bin, "initdb") : "initdb";

export async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** The server refuses to run as root. */
function owner() {
  const idOf = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return process.getuid?.() === 0 ? { uid: idOf("-u"), gid: idOf("-g") } : {};
}

const run = (folder, program, args) =>
  promisify(execFile)(join(bin, program), ["-D", folder, ...args], { ...owner(), cwd: folder });

const control = (folder, ...args) => run(folder, "pg_ctl", ["-w", "-l", join(folder, "log"), ...args]);

/** Starts a real server with its data in that folder, and gives its URL. */
export async function startServer(folder) {
  mkdirSync(folder, { recursive: true });
  const { uid, gid } = owner();
  if (uid) chownSync(folder, uid, gid);
  await run(folder, "initdb", ["-U", "banking", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"]);
  const port = await freePort();
  const settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", "fsync=off", "autovacuum=off"];
  await control(folder, "-o", `-p ${port} -c ${settings.join(" -c ")}`, "start");
  return `postgres://banking@127.0.0.1:${port}`;
}

/** As after a crash: every connection breaks at once. */
export const crashAndRestart = (folder) => control(folder, "restart", "-m", "immediate");

export async function stopServer(folder) {
  if (existsSync(join(folder, "postmaster.pid"))) await control(folder, "stop", "-m", "immediate");
}
