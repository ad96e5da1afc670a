import { FormatError } from "@banking-tool/sdk";
import { afterAll, expect, it, onTestFinished } from "vitest";
import { startFuzzer } from "../fuzz/fuzzer.mjs";
import { unlessRefused } from "../fuzz/verdict.ts";

// These open a database, or start a process, for each case.
const FEWER_CASES = { pdf: 6, history: 30, "ofx-conversation": 6, "fints-conversation": 6 };
// These pass over what they do not understand.
const LENIENT = ["hledger", "ledger", "beancount", "ofx-conversation", "fints-conversation"];

const fuzzer = await startFuzzer();
afterAll(() => fuzzer.close());

it.each(fuzzer.targets)("mutated %s input gives a result or a typed error", async (target) => {
  const seeds = Array.from({ length: FEWER_CASES[target] ?? 100 }, (_, index) => index + 1);
  const { read, refused, faults } = await fuzzer.run(target, seeds);
  expect(faults.map(({ message }) => message)).toEqual([]);
  // Otherwise the mutations never get past the first check, or never reach the parser.
  expect(read).toBeGreaterThan(0);
  if (!LENIENT.includes(target)) expect(refused).toBeGreaterThan(0);
});

it.each([
  ["yaml-profile", 123658806, "nests beyond the stack"],
  ["conf-profile", 123659254, "has an endless date format"],
  ["conf-profile", 328, "has a column of 4 GB"],
  ["beancount", 123658835, "has an account with 10,000 parents"],
  ["beancount", 947962801, "has a string of 50,000 lines"],
  ["ctx", 947962338, "has a balance of the year 2205"],
])("the %s of seed %d, which %s, is no fault", async (target, seed) => {
  expect((await fuzzer.run(target, [seed])).faults).toEqual([]);
});

it("names the seed of a hang and of a crash, and goes on", async () => {
  const faulty = await startFuzzer({ entry: "test/fuzz/faulty-worker.ts", patienceMs: 2000 });
  onTestFinished(() => faulty.close());
  const { read, faults } = await faulty.run("faulty", [1, 2, 3, 4]);
  expect(faults.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^hang .* faulty --seed 2/),
    expect.stringMatching(/^crash .* faulty --seed 3/),
  ]);
  expect(read).toBe(2);
});

it.each([new TypeError("bug"), new FormatError("importer-crashed", "bug")])("takes %s for a fault", async (error) => {
  await expect(unlessRefused(() => Promise.reject(error))).rejects.toBe(error);
});
