import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { startSandboxBank } from "@banking-tool/sandbox-bank";
import { addDays, dayAt, sumAmounts } from "@banking-tool/sdk";
import { addClub, camt, MEMBERS, pain002 } from "./club.ts";
import { settingsFor } from "./sandbox.ts";

/** Debits through an outbox, to a bank that rejects and returns some, books in three ways and tells in any order. */
export const OUTBOX_ROUTE = {
  async start({ banking, folder, dice }) {
    const account = await addClub(banking, folder);
    const orders = [];
    const untold = [];

    function upload() {
      for (const name of readdirSync(join(folder, "out")).filter((file) => file.endsWith(".xml"))) {
        const xml = readFileSync(join(folder, "out", name), "utf8");
        rmSync(join(folder, "out", name));
        const listed = [...xml.matchAll(/<EndToEndId>(.*?)<.*?<InstdAmt Ccy="EUR">(.*?)</gs)];
        orders.push({
          reference: name.slice(0, -4),
          payments: listed.map(([, id, amount]) => ({ id, amount, state: "open" })),
        });
      }
    }

    function decide({ reference, payments }) {
      const day = addDays(dayAt(new Date()), -dice.below(20));
      const tell = (rows) => rows.length > 0 && untold.push(camt(day, rows));
      for (const payment of payments) payment.state = dice.oneIn(6) ? dice.pick(["rejected", "returned"]) : "paid";
      const rejected = payments.filter(({ state }) => state === "rejected");
      if (rejected.length > 0)
        untold.push(
          pain002(
            reference,
            "",
            rejected.map(({ id }) => [id, "RJCT", "AM04"]),
          ),
        );
      const isGross = dice.oneIn(2) && rejected.length < payments.length;
      if (isGross) for (const payment of rejected) payment.state = "returned";
      const booked = payments.filter(({ state }) => state !== "rejected").map(({ id, amount }) => ({ id, amount }));
      const batch = { batch: reference, amount: sumAmounts(booked.map(({ amount }) => amount)), bankId: reference };
      if (booked.length > 0) tell(dice.pick([[batch], [{ ...batch, items: booked }], booked]));
      for (const { id, amount, state } of payments) {
        if (state === "returned") tell([{ id, amount: `-${sumAmounts([amount, "3.00"])}`, reason: "MD06" }]);
      }
    }

    return {
      account,
      largestBatch: 24,
      request: (amounts) => ({
        type: "debitnote",
        payments: amounts.map((amount) => ({ ...MEMBERS[0], amount })),
      }),
      received() {
        upload();
        return orders.flatMap(({ payments }) => payments);
      },
      async work(handle, { finish }) {
        upload();
        for (const order of orders) if (order.payments[0].state === "open" && (finish || dice.oneIn(2))) decide(order);
        for (let count = finish ? untold.length : dice.below(untold.length + 1); count > 0; count--) {
          const [text] = untold.splice(dice.below(untold.length), 1);
          await handle.history.import({ name: "news", bytes: Buffer.from(text) });
        }
      },
    };
  },
};

const OFX_BANKS = [{ sync: "full" }, { sync: "lite", fileRecovery: true }, { sync: "none", profile: "nobody" }];
const LOSSES = [{ kind: "drop" }, { kind: "http-status", status: 502 }, { kind: "garbled" }, { kind: "cut-off" }];

/** Transfers over OFX, to a sandbox bank that pays every repeat. */
export const OFX_ROUTE = {
  async start({ banking, dice }) {
    const bank = await startSandboxBank({
      ...dice.pick(OFX_BANKS),
      paysRepeats: true,
      overdraft: true,
      historyDays: 3,
    });
    const user = { name: "bank", provider: "ofx", settings: settingsFor(bank), secrets: { password: bank.password } };
    const [account] = (await banking.users.add(user)).accounts;
    return {
      account,
      largestBatch: 1,
      request: ([amount]) => ({ type: "transfer", amount, currency: "USD", party: { accountNumber: "1002" } }),
      received: () => bank.payments().map(({ amount }) => ({ amount, state: "paid" })),
      loseReply: () =>
        bank.fault({ ...dice.pick(LOSSES), when: dice.pick(["before", "after"]), only: "payment", times: 1 }),
      mend: bank.clearFaults,
      close: bank.close,
    };
  },
};
