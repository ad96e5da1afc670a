import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openBanking } from "@banking-tool/client";
import { createContext } from "@banking-tool/sdk";
import { expect, onTestFinished } from "vitest";
import { withEmptyStore } from "./empty-store.ts";
import { booksOf } from "./journals.ts";
import { put } from "./scratch.ts";

/** A data folder with one journal, kept through the library. */
export async function journalKeeper(format, text) {
  const home = withEmptyStore();
  const banking = await openBanking({ app: "test", home });
  onTestFinished(() => banking.close());
  const outfile = join(home, "main");
  if (text) put(home, "main", text);
  const self = {
    home,
    banking,
    outfile,
    text: () => readFileSync(outfile, "utf8"),
    books: () => booksOf(format, outfile),
    rules: (yaml) => put(home, "rules.yaml", yaml),
    change: (from, to) => writeFileSync(outfile, self.text().replace(from, to)),

    async deliver(...statements) {
      const accounts = statements.map((statement) => ({ currency: "USD", balances: [], ...statement }));
      const json = await banking.formats.write("json", { ...createContext(), accounts });
      await banking.history.import({ name: "statement", bytes: Buffer.from([...json].join("")) });
    },

    /** Appends, and checks that doing so again would change nothing. */
    async append(options = {}) {
      const warnings = [];
      const request = { format, outfile, append: true, ...options };
      const result = await banking.books.journal({ ...request, warn: (message) => warnings.push(message) });
      if (!options.dryRun) expect((await banking.books.journal({ ...request, warn() {} })).files).toEqual([]);
      return { ...result, said: warnings.join("\n") };
    },
  };
  return self;
}
