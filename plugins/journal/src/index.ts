import { API_VERSION, type Exporter, type Plugin } from "@banking-tool/sdk";
import type { Dialect } from "./book.ts";

export type { Book, BookAccount, Dialect } from "./book.ts";

export type { FileChange } from "./tree.ts";

export const DIALECTS: readonly Dialect[] = ["hledger", "ledger", "beancount"];

/** What it takes to keep a journal up to date, beyond what an exporter can do. */
export function loadJournals(): Promise<typeof import("./compose.ts")> {
  return import("./compose.ts");
}

function exporter(dialect: Dialect, description: string): Exporter {
  return {
    name: dialect,
    description,
    export: async (context, options) => (await import("./export.ts")).exportContext(context, dialect, options),
  };
}

const plugin: Plugin = {
  name: "journal",
  apiVersion: API_VERSION,
  exporters: [
    exporter("hledger", "hledger journal"),
    exporter("ledger", "Ledger journal"),
    exporter("beancount", "Beancount ledger"),
  ],
};

export default plugin;
