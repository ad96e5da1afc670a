import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { readPaymentFile } from "@banking-tool/client";
import { parseGwenDb } from "@banking-tool/gwen-db";
import { writeJournal } from "../../packages/books/src/export/files.ts";
import { draftOrder } from "../../packages/core/src/payments/order.ts";
import { fixture, fixturesIn, ownFixtures, samples } from "./fixtures.ts";
import { mutate } from "./mutate.ts";
import { formatsIn } from "./statements.ts";
import { unlessRefused } from "./verdict.ts";

const [STATEMENT] = ownFixtures(/^statement\.csv$/);
const mutation = (fixtures, dice) => mutate(dice.pick(fixtures), dice, dice.pick(fixtures));

function put(folder, name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

function gwenDb() {
  const fixtures = [...samples("ctx"), ...ownFixtures(/\.conf$/)];
  return (dice, keep) => parseGwenDb(keep(mutation(fixtures, dice)).toString());
}

/** Reads and writes a table through a mutated profile. */
function profile(extension) {
  return async (folder) => {
    const formats = await formatsIn(folder);
    const context = await formats.read(STATEMENT);
    const pattern = new RegExp(`^profile.*\\.${extension}$`);
    const [own, shipped] = [ownFixtures(pattern), fixturesIn("config/profiles")];
    return async (dice, keep, scratch) => {
      const fixtures = extension === "yaml" && dice.oneIn(3) ? shipped : own;
      const profileFile = put(scratch, `bank.${extension}`, keep(mutation(fixtures, dice)));
      await unlessRefused(() => formats.write("csv", context, { profileFile }));
      await formats.read(STATEMENT, { profileFile });
    };
  };
}

async function rules(folder) {
  const formats = await formatsIn(folder);
  const context = await formats.read(STATEMENT);
  const fixtures = [fixture("config/rules.example.yaml"), ...ownFixtures(/^rules/)];
  return async (dice, keep, scratch) => {
    const file = put(scratch, "rules.yaml", keep(mutation(fixtures, dice)));
    await formats.write(dice.pick(formats.exporters), context, { rules: file });
  };
}

/** Plans what to add to a mutated journal. */
function journal(format, pattern) {
  return async (folder) => {
    const formats = await formatsIn(folder);
    const context = await formats.read(STATEMENT);
    const fixtures = [...ownFixtures(pattern), Buffer.from(await formats.write(format, context))];
    return (dice, keep, scratch) => {
      const outfile = put(scratch, "main.journal", keep(mutation(fixtures, dice)));
      return writeJournal(context, { format, outfile, append: true, assertions: true, dryRun: true, warn() {} });
    };
  };
}

function paymentBatch() {
  const fixtures = ownFixtures(/^batch/);
  const own = { iban: "DE89370400440532013000", currency: "EUR" };
  return async (dice, keep) => {
    const { payments, date } = await readPaymentFile({ name: "input", bytes: keep(mutation(fixtures, dice)) });
    draftOrder({ type: dice.pick(["transfer", "debitnote"]), payments, date }, own, []);
  };
}

export const userFileTargets = {
  "gwen-db": gwenDb,
  "yaml-profile": profile("yaml"),
  "conf-profile": profile("conf"),
  rules,
  hledger: journal("hledger", /\.journal$/),
  ledger: journal("ledger", /\.journal$/),
  beancount: journal("beancount", /\.beancount$/),
  "payment-batch": paymentBatch,
};
