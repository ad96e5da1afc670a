import { join } from "node:path";
import { openBanking, openFormats } from "@banking-tool/client";
import { checkContext } from "../../packages/core/src/deliveries/check-context.ts";
import { samples } from "./fixtures.ts";
import { mutate, mutateArchive, pack } from "./mutate.ts";
import { unlessRefused } from "./verdict.ts";

const PLUGINS = { ofx: "ofx", qif: "qif", swift: "mt940", iso20022: "camt", ctx: "ctx", json: "json", csv: "csv" };
const RICH_SAMPLES = [...samples("ofx", /^(brokerage|card).*ofx$/), ...samples("iso20022", /^statement.*xml$/)];

/** The formats of the built-in plugins, with `write` giving a whole text. */
export async function formatsIn(folder) {
  const formats = await openFormats({ home: folder });
  const exporters = (await formats.list()).filter(({ kind }) => kind === "exporter").map(({ name }) => name);
  const read = async (bytes, options) => (await formats.read({ name: "input", bytes }, options)).context;
  const write = async (format, context, options) =>
    [...(await formats.export(context, { format, status: "any", warn() {}, ...options })).text].join("");
  return { exporters, read, write };
}

/** A plugin's samples, and what its exporter makes of other formats' samples. */
async function statementsOf(plugin, { read, write }) {
  const written = [];
  for (const sample of RICH_SAMPLES)
    written.push(await unlessRefused(async () => write(PLUGINS[plugin], await read(sample))));
  const own = samples(plugin, /^(?!.*\.(expected\.json|xlsx)$)/);
  return [...own, ...written.filter(Boolean).map((text) => Buffer.from(text))];
}

const optionsFrom = (dice) => ({
  skipBadRows: dice.oneIn(2),
  dateOrder: dice.pick([undefined, "dmy", "mdy"]),
  currency: dice.pick([undefined, "EUR"]),
});

/** Reads a mutation of one of the fixtures, and sends what was read through every exporter. */
function reading(fixturesFrom, change = mutate) {
  return async (folder) => {
    const formats = await formatsIn(folder);
    const fixtures = await fixturesFrom(formats);
    return async (dice, keep) => {
      const input = keep(change(dice.pick(fixtures), dice, dice.pick(fixtures)));
      const context = await formats.read(input, optionsFrom(dice));
      checkContext(context, "the importer");
      for (const statement of context.accounts) statement.accountNumber ??= "1001";
      for (const format of formats.exporters) await unlessRefused(() => formats.write(format, context));
    };
  };
}

function archives() {
  const [ofx] = samples("ofx");
  const [camt] = samples("iso20022");
  const flat = pack({ "a.ofx": ofx, "folder/b.xml": camt, "notes.txt": Buffer.from("Thank you") });
  return [flat, pack({ "inner.zip": flat })];
}

/** Stores a statement, then a mutation of it: the matcher meets rows that are nearly the same. */
async function history(folder) {
  const formats = await formatsIn(folder);
  const fixtures = await Promise.all(Object.keys(PLUGINS).map((plugin) => statementsOf(plugin, formats)));
  return async (dice, keep, scratch) => {
    const original = dice.pick(dice.pick(fixtures));
    const banking = await openBanking({ home: join(scratch, "home"), database: "" });
    const store = (bytes) => banking.history.import({ name: "input", bytes }, { account: "1001", ...options });
    const options = optionsFrom(dice);
    try {
      await unlessRefused(() => store(original));
      await store(keep(mutate(original, dice)));
      await banking.status();
      await formats.write("json", await banking.history.context({}));
    } finally {
      await banking.close();
    }
  };
}

export const statementTargets = {
  ...Object.fromEntries(
    Object.entries(PLUGINS).map(([plugin, format]) => [format, reading((formats) => statementsOf(plugin, formats))]),
  ),
  xlsx: reading(() => samples("csv", /\.xlsx$/), mutateArchive),
  zip: reading(archives, mutateArchive),
  history,
};
