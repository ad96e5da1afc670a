import { API_VERSION, type Exporter, type Plugin } from "@banking-tool/sdk";
import { writeJournal } from "../export/files.ts";
import type { Dialect } from "./book.ts";

function exporter(dialect: Dialect, description: string): Exporter {
  return {
    name: dialect,
    description,
    export: async (context, { warn }) => [(await writeJournal(context, { format: dialect, warn })).preview],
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
