import { FinTSClient, FinTSConfig } from "lib-fints";
import { describe, expect, it } from "vitest";
import { aqbankingAt } from "../support/aqbanking-fints.ts";
import { ANNA, ordersAt, PRODUCT_ID, startFintsBank } from "../support/fints-bank.ts";
import { itWith } from "../support/outside.ts";

describe("AqBanking", () => {
  itWith("aqbanking-cli", "aqhbci-tool4")(
    "fetches a balance, pages, card rows and a statement with a TAN, and pays",
    async () => {
      const bank = await startFintsBank({ fints: { requiresPayeeCheck: false } });
      const { cli } = await aqbankingAt(bank);
      await cli("-n request --account=1001 --balance -c balance.ctx");
      expect(await cli("-n listbal -c balance.ctx -T $(valueAsString)")).toContain(bank.balance("1001").booked);

      // After a TAN, AqBanking 6.5 asks for the first page again and again.
      const withTan = { tanFor: ["statements", "payments"], pageSize: 500 };
      for (const [number, fints] of [
        ["1001", { pageSize: 10 }],
        ["1003", { pageSize: 500 }],
        ["1002", withTan],
      ]) {
        bank.configure({ fints });
        await cli(`request --account=${number} --transactions -c ${number}.ctx`);
        const listed = await cli(`-n listtrans -c ${number}.ctx -T $(dateAsString);$(valueAsString)`);
        const expected = bank
          .rows(number)
          .map(({ date, amount }) => `${date.split("-").reverse().join(".")};${amount}`);
        expect(listed.trim().split("\n")).toEqual(expected);
      }
      expect(bank.requests.some(({ kinds }) => kinds.includes("next-page"))).toBe(true);

      await cli(`sepatransfer --aid=2 --riban=${ANNA.iban} --rname=Anna --value=12.34:EUR --purpose=Test -c paid.ctx`);
      expect(bank.payments()).toMatchObject([
        { amount: "12.34", to: { name: "Anna", iban: ANNA.iban }, memo: "Test", status: "paid" },
      ]);
    },
  );
});

describe("lib-fints", () => {
  it.each([
    ["MT940", false],
    ["CAMT", true],
  ])("fetches a balance, and %s after an approval", async (_, prefersCamt) => {
    const bank = await startFintsBank({ fints: { tanFor: ["statements"], approval: 2 } });
    const config = FinTSConfig.forFirstTimeUse(
      PRODUCT_ID,
      "1",
      bank.fintsUrl,
      bank.fintsBankCode,
      bank.login,
      bank.password,
    );
    const client = new FinTSClient(config);
    await client.synchronize();
    client.selectTanMethod(942);
    await client.synchronize();
    expect((await client.getAccountBalance("1001")).balance.balance).toBe(Number(bank.balance("1001").booked));

    let reply = await client.getAccountStatements("1001", undefined, undefined, prefersCamt);
    for (let polls = 0; reply.requiresTan && polls < 5; polls++)
      reply = await client.getAccountStatementsWithTan(reply.tanReference);
    const rows = reply.statements.flatMap(({ transactions }) => transactions);
    expect(rows.map(({ amount, remoteName }) => [amount, remoteName])).toEqual(
      bank.rows("1001").map(({ amount, payee }) => [Number(amount), payee]),
    );
    expect(ordersAt(bank)).toContain(prefersCamt ? "HKCAZ HKTAN" : "HKKAZ HKTAN");

    const { portfolioStatement } = await client.getPortfolio("1004");
    expect(portfolioStatement.holdings.map(({ amount }) => amount)).toEqual(
      bank.positions().map(({ units }) => Number(units)),
    );
  });
});
