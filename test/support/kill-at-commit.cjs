// Preloaded into the command. KILL_AT=N kills it at the Nth step, where each commit is two steps:
// just before it and just after it.
const { Socket } = require("node:net");
const sqlite = require(Number.parseInt(process.versions.node, 10) >= 24 ? "node:sqlite" : "@photostructure/sqlite");

let left = Number(process.env.KILL_AT);
function step() {
  if (--left === 0) process.kill(process.pid, "SIGKILL");
}

const Plain = sqlite.DatabaseSync;
function Watched(file) {
  const connection = new Plain(file);
  return {
    prepare: (sql) => connection.prepare(sql),
    close: () => connection.close(),
    exec(sql) {
      if (sql === "COMMIT") step();
      connection.exec(sql);
      if (sql === "COMMIT") step();
    },
  };
}
const Module = require("node:module");
const load = Module._load;
Module._load = (name, ...rest) =>
  /^node:sqlite$|^@photostructure\/sqlite$/.test(name) ? { DatabaseSync: Watched } : load(name, ...rest);

// As it goes to PostgreSQL. The next that the server sends is its answer.
const COMMIT = Buffer.from("Q\0\0\0\x0bCOMMIT\0");
const { write } = Socket.prototype;
Socket.prototype.write = function (data, ...rest) {
  if (Buffer.isBuffer(data) && data.equals(COMMIT)) {
    step();
    this.prependOnceListener("data", step);
  }
  return write.call(this, data, ...rest);
};
