import { mkdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { openBooks } from "../support/books.ts";
import { put, scratch } from "../support/scratch.ts";

// Many are of one length, so that a file's size tells nothing.
const RULES = [
  "{ match: { payee: shop }, set: { category: Expenses:Food } }",
  "{ match: { payee: shop }, set: { category: Expenses:Fuel } }",
  "{ match: { payee: '/^(RENT)/i' }, set: { category: Expenses:$1 } }",
  "{ match: { payee: '/^(RENT)/s' }, set: { category: Expenses:$1 } }",
  "{ match: { amount: { max: -20 } }, split: [{ category: A, share: 25% }, { category: B }] }",
  "{ match: { payee: rent }, clear: category, stop: true }",
  "{ match: { payee: cafe }, skip: true }",
  "{ match: { payee: cafe } }",
];

const step = fc.oneof(
  fc.record({ rules: fc.array(fc.constantFrom(...RULES), { maxLength: 3 }), opening: fc.integer({ min: 1, max: 3 }) }),
  fc.record({ payee: fc.constantFrom("Shop", "Rent", "Cafe"), size: fc.integer({ min: 10, max: 30 }) }),
  fc.constantFrom({ undo: true }, { edit: true }, { damage: true }),
);

it("answers with the rules that it keeps as with those read afresh, whatever has happened", async () => {
  const property = fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 12 }), async (steps) => {
    const { home, banking, books, deliver, setRules } = await openBooks({ rules: "rules: []" });
    const cache = join(home, "rules.cache");
    const ask = () =>
      Promise.all([books.search(), books.balances(), books.report("category"), books.traceRules()]).catch(String);
    await deliver("1001", ["01-01 -25.00 Rent", "01-01 -5.00 Shop"]);
    const imports = [];
    for (const [index, { rules, opening, payee, size, undo, edit, damage }] of steps.entries()) {
      await ask();
      if (rules)
        setRules(`accounts: { 1001: { opening: ${opening} } }\nrules:\n${rules.map((rule) => `- ${rule}\n`).join("")}`);
      utimesSync(join(home, "rules.yaml"), 0, 0);
      if (payee) imports.push((await deliver("1001", [`02-${10 + index} -${size}.00 ${payee}`])).id);
      if (undo && imports.length > 0) await banking.history.undo(imports.pop());
      if (edit) await books.edit([(await banking.history.transactions()).at(-1).id], { category: `Expenses:${index}` });
      if (damage) writeFileSync(cache, readFileSync(cache, { flag: "a+" }).subarray(0, -9));
      const kept = await ask();
      rmSync(cache, { force: true });
      expect(kept).toEqual(await ask());
    }
  });
  await fc.assert(property, { numRuns: 5, seed: 1 });
});

it("keeps the rules privately, and writes them only when they change", async () => {
  const { home, deliver, report } = await openBooks({ rules: `rules: ${RULES[0]}` });
  await deliver("1001", ["01-01 -5.00 Shop"]);
  await report("category");
  const { ino, mode } = statSync(join(home, "rules.cache"));
  expect(mode & 0o077).toBe(0);
  expect(await report("category")).toEqual(["Expenses:Food -5.00"]);
  expect(statSync(join(home, "rules.cache")).ino).toBe(ino);
});

it("runs the module beside each of two files with one text, also where nothing can be kept", async () => {
  const { home, deliver, report } = await openBooks();
  await deliver("1001", ["01-01 -5.00 Shop"]);
  const [food, fuel] = ["Food", "Fuel"].map((name) => {
    const folder = scratch();
    put(folder, "more.mjs", `export default () => ({ category: "Expenses:${name}" });`);
    return put(folder, "rules.yaml", "module: more.mjs");
  });
  for (const rules of [food, food]) expect(await report("category", { rules })).toEqual(["Expenses:Food -5.00"]);
  expect(await report("category", { rules: fuel })).toEqual(["Expenses:Fuel -5.00"]);
  rmSync(join(home, "rules.cache"));
  mkdirSync(join(home, "rules.cache"));
  expect(await report("category", { rules: food })).toEqual(["Expenses:Food -5.00"]);
});
