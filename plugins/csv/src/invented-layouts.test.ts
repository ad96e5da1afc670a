import { expect, it } from "vitest";
import { inventStatement } from "../../../test/support/table-layouts.ts";
import { lines, read } from "../test/support.ts";

const SEEDS = Number(process.env.LAYOUT_SEEDS ?? 300);
const FIRST_SEED = Number(process.env.LAYOUT_FIRST_SEED ?? 1);

function asCsv({ above, header, body }, seed) {
  const separator = [";", ",", "\t"][seed % 3];
  const quoted = (cell) => (cell.includes(separator) ? `"${cell}"` : cell);
  return lines(...[...above, header, ...body].map((cells) => cells.map(quoted).join(separator)));
}

it("reads a layout in an invented language rightly or refuses it, and never misreads it", async () => {
  const counts = { provable: 0, proved: 0 };
  const misread = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const statement = inventStatement(seed);
    const { traits, truth } = statement;
    const file = asCsv(statement, seed);
    const result = await read(file).catch((error) => error);
    const isProvable = traits.balance && traits.money !== "unsigned" && !["dmy", "mdy"].includes(traits.dates);
    if (isProvable) counts.provable++;
    if (result instanceof Error) {
      expect(result, file).toMatchObject({ kind: "format", code: expect.not.stringMatching("crashed") });
    } else if (result.rows.toSorted().join() !== truth.toSorted().join())
      misread.push(`${seed} ${JSON.stringify(traits)}\n${file}${result.rows}`);
    else if (isProvable && result.accounts[0].proof === "balances") counts.proved++;
  }
  expect(misread).toEqual([]);
  // Refusing everything would pass too.
  expect(counts.proved / counts.provable).toBeGreaterThan(0.9);
}, 120_000);
