import { API_VERSION, type Exporter, type Plugin } from "@banking-tool/sdk";
import type { Dialect } from "./book.ts";

function exporter(dialect: Dialect, description: string): Exporter {
  return {
    name: dialect,
    description,
    export: async (context, options) => (await import("./export.ts")).exportContext(context, dialect, options),
  };
}

/** The journals, as formats among the others. */
export const JOURNAL_FORMATS: Plugin = {
  name: "journal",
  apiVersion: API_VERSION,
  exporters: [
    exporter("hledger", "hledger journal"),
    exporter("ledger", "Ledger journal"),
    exporter("beancount", "Beancount ledger"),
  ],
};
