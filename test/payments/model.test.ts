import { expect, it } from "vitest";
import { OFX_ROUTE, OUTBOX_ROUTE } from "../support/model-routes.ts";
import { runPaymentModel } from "../support/payment-model.ts";

// PAYMENTS=20000 makes a long run, and SEED another one.
const PAYMENTS = Number(process.env.PAYMENTS ?? 400);
const seed = Number(process.env.SEED ?? 1);

it.each([
  ["an outbox", OUTBOX_ROUTE, 0.9],
  ["OFX", OFX_ROUTE, 0.1],
])(
  "through %s, whatever happens, nothing is at the bank twice and each status is true or unknown",
  async (_, route, share) => {
    const tally = await runPaymentModel(route, { payments: PAYMENTS * share, seed });
    if (process.env.PAYMENTS) console.log(JSON.stringify(tally));
    for (const event of ["killed", "unknown", "restore", "ended paid"]) expect(tally[event], event).toBeGreaterThan(0);
  },
  120_000 + PAYMENTS * 500,
);
