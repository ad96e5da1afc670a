import { expect, it } from "vitest";
import { diceFor } from "../support/dice.mjs";
import { brief, openConnected } from "../support/enable-banking.ts";

const QUIRKS = [
  "empty-pages",
  "repeated-last-page",
  "overlapping-pages",
  "renumbered-references",
  "running-balances",
  "pending-apart",
  "ignores-filters",
  "changing-hashes",
];
const FAULTS = [
  { kind: "drop" },
  { kind: "cut-off" },
  { kind: "enable-banking-error", error: "ASPSP_TIMEOUT", status: 408 },
];
const NUMBERS = ["1001", "1002", "1003"];

it.each([1, 12])("months of syncs, lost pages and renewals leave each row once (seed %i)", async (seed) => {
  const dice = diceFor(seed);
  const face = { quirks: QUIRKS.filter(() => dice.oneIn(3)), pageSize: dice.pick([4, 9, 25]), consentDays: 60 };
  const { bank, banking, pass, consent, rows, items } = await openConnected({ face, bank: { seed, historyDays: 30 } });
  for (let step = 0; step < 12; step++) {
    pass(24 * dice.pick([1, 1, 2, 5, 20]));
    const twins = dice.oneIn(3) ? 2 : 0;
    for (let count = 0; count < twins; count++) bank.post("1001", { amount: "-3.20", payee: "Kiosk" });
    if (dice.oneIn(3)) {
      bank.fault({ kind: "slow", ms: 0, times: dice.pick([1, 2, 3]) });
      bank.fault({ ...dice.pick(FAULTS), times: 1 });
    }
    await banking.sync();
    bank.clearFaults();
    if ((await items()).some((code) => code.startsWith("consent-"))) await consent();
  }
  await banking.sync();
  for (const number of NUMBERS) expect(brief(await rows(number))).toEqual(brief(bank.rows(number)));
  expect([await banking.history.review(), await banking.status()]).toEqual([[], []]);
});
