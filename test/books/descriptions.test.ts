import { expect, it } from "vitest";
import { put } from "../support/scratch.ts";
import { createTool } from "../support/tool.ts";

it.each([
  ["Action,Symbol", "ACME", ["Buy | ACME buy 5.00 at 10.00", "Dividend | ACME income"]],
  ["Type,Symbol", "ACME", ["ACME | buy 5.00 at 10.00 Buy", "ACME | income Dividend"]],
  ["Type,ISIN", "DE0001234565", ["DE0001234565 | buy 5.00 at 10.00 Buy", "DE0001234565 | income Dividend"]],
])(
  "names the security once in the entries of a broker's table with %s and no text",
  async (names, symbol, expected) => {
    const tool = createTool();
    const rows = [`2025-02-13,Buy,${symbol},5,10,-50.00`, `2025-02-14,Dividend,${symbol},,,2.00`];
    const file = put(tool.folder, "broker.csv", `Date,${names},Quantity,Price,Amount\n${rows.join("\n")}\n`);
    const { stdout } = await tool.run(["convert", file, "--to", "hledger", "--currency", "USD"]);
    expect(stdout.match(/(?<=^2025-02-1\d \* ).*/gm)).toEqual(expected);
  },
);
