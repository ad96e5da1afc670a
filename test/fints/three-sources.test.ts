import { expect, it } from "vitest";
import { brief, openWorld } from "../support/enable-banking.ts";
import { fintsSettings } from "../support/fints-bank.ts";

/** As a German bank's website exports it: newest first, with no ids. */
function csvOf(bank) {
  const lines = bank.rows("1001").map(({ date, payee, memo = "", amount }) => {
    return [
      bank.accounts[0].iban,
      date.split("-").reverse().join("."),
      payee,
      memo,
      amount.replace(".", ","),
      "EUR",
    ].join(";");
  });
  const text = ["Auftragskonto;Buchungstag;Empfänger;Verwendungszweck;Betrag;Währung", ...lines.reverse()].join("\r\n");
  return { name: "umsaetze.csv", bytes: Buffer.from(text, "latin1") };
}

it.each([
  ["fints enableBanking csv", "asked"],
  ["csv fints enableBanking", "none"],
  ["enableBanking csv fints", "asked"],
  ["enableBanking fints csv", "none"],
])("one account from %s has each row once (CAMT: %s)", async (order, camt) => {
  const world = await openWorld({ bank: { historyDays: 60, fints: { camt, pageSize: 20 } } });
  const { bank, banking } = world;
  for (const _twin of [1, 2]) bank.post("1001", { amount: "-3.20", payee: "Bäckerei Süß", memo: "Brötchen" });
  const fetchAll = async (user) =>
    expect((await banking.sync({ accounts: { user }, from: world.firstDay })).failures).toEqual([]);
  const sources = {
    async fints() {
      await banking.users.add({
        name: "bank",
        provider: "fints",
        settings: fintsSettings(bank),
        secrets: { password: bank.password },
      });
      await fetchAll("bank");
    },
    async enableBanking() {
      await world.add();
      await world.consent();
      await fetchAll("eu");
    },
    csv: () => banking.history.import(csvOf(bank), { account: bank.accounts[0].iban }),
  };
  for (const name of order.split(" ")) await sources[name]();

  const accounts = await banking.accounts.find({ iban: bank.accounts[0].iban });
  expect(accounts).toHaveLength(1);
  const selector = { id: accounts[0].id };
  expect(brief(await banking.history.transactions({ accounts: selector }))).toEqual(brief(bank.rows("1001")));
  expect(await banking.history.review()).toEqual([]);
  expect(await banking.history.check(selector)).toMatchObject([{ status: "agrees" }]);
});

it("a renewed consent leaves an account with the login that has taken it over since", async () => {
  const world = await openWorld({ bank: { historyDays: 5 } });
  const { bank, banking } = world;
  const users = async () => (await banking.accounts.find({ iban: bank.accounts[0].iban })).map(({ user }) => user);
  await world.add();
  await world.consent();
  const secrets = { password: bank.password };
  await banking.users.add({ name: "bank", provider: "fints", settings: fintsSettings(bank), secrets });
  await world.consent();
  expect(await users()).toEqual(["bank"]);
  await banking.users.refresh("eu");
  expect(await users()).toEqual(["eu"]);
});
