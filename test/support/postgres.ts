import { randomUUID } from "node:crypto";
import { join } from "node:path";
import pg from "pg";
import { expect, inject, it, onTestFinished, vi } from "vitest";
import { onceForRun } from "./once.ts";
import { itWith } from "./outside.ts";
import { crashAndRestart, INITDB, startServer, stopServer } from "./postgres-server.ts";

export const itWithPostgres = itWith(INITDB);

/** The URL of a new, empty database on the run's one server, which starts when it is first needed. */
export async function newDatabase() {
  const url = await onceForRun("postgres", startServer);
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  const client = new pg.Client(`${url}/postgres`);
  await client.connect();
  await client.query(`CREATE DATABASE ${name}`).finally(() => client.end());
  return `${url}/${name}`;
}

/** An empty database on a server that no other test uses, so that this one may crash it. */
export async function ownServer() {
  const folder = join(inject("outside"), randomUUID());
  onTestFinished(() => stopServer(folder));
  return { database: `${await startServer(folder)}/postgres`, crashAndRestart: () => crashAndRestart(folder) };
}

/** Waits until each of the programs, named by their PGAPPNAME, has been seen to end a transaction. */
export async function untilCommitted(url, names) {
  const client = new pg.Client(url);
  await client.connect();
  const unseen = new Set(names);
  const look = async () => {
    const { rows } = await client.query(
      "SELECT application_name FROM pg_stat_activity WHERE query = 'COMMIT' AND datname = current_database()",
    );
    for (const row of rows) unseen.delete(row.application_name);
    expect([...unseen]).toEqual([]);
  };
  await vi.waitFor(look, { timeout: 60_000, interval: 10 }).finally(() => client.end());
}

/** For `describe.each`: each store with its `it`, and a function that gives a database URL or none. */
export function bothStores() {
  return [
    { store: "SQLite", it, database: async () => undefined },
    { store: "PostgreSQL", it: itWithPostgres, database: newDatabase },
  ];
}
