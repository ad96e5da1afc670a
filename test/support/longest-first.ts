import { posix } from "node:path";
import { BaseSequencer } from "vitest/node";

// With no times from an earlier run, Vitest goes by the size of a file, which says little of these.
// The first also installs the package, which other tests wait for.
const LONGEST = [
  "test/package/package.test.ts",
  "test/payments/faults.test.ts",
  "test/attention/bank-faults.test.ts",
  "test/pdf/corpus.test.ts",
  "test/store/postgres.test.ts",
  "test/formats/fuzz.test.ts",
  "test/history/simulation.test.ts",
  "test/web/books.test.ts",
  "test/web/banks.test.ts",
  "test/providers/inbox.test.ts",
  "test/payments/simulation.test.ts",
  "test/payments/model.test.ts",
];

/** Keeps all cores busy to the end: the short unit tests come last. */
export class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId }) => {
      const name = posix.relative(this.ctx.config.root, moduleId);
      if (LONGEST.includes(name)) return LONGEST.indexOf(name);
      return LONGEST.length + (name.startsWith("test/") ? 0 : 1);
    };
    return (await super.sort(files)).sort((one, other) => rankOf(one) - rankOf(other));
  }
}
