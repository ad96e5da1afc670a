import { readPaymentFile, writePaymentFile } from "@banking-tool/client";
import { describe, expect, it } from "vitest";
import { ibanOf, MEMBERS, openClub } from "../support/club.ts";

const [A, B] = [ibanOf(0), ibanOf(1)];
const read = (text, defaults, options) =>
  readPaymentFile({ name: "list.csv", bytes: Buffer.from(text) }, defaults, options);

describe("a batch file", () => {
  it.each([
    "rname;riban;value;purpose;date",
    "Name;IBAN;Betrag;Verwendungszweck;Datum",
    "Empfänger;Empfänger IBAN;Betrag (EUR);Zweck;Ausführungsdatum",
    "Zahlungspflichtiger;Kontonummer/IBAN;Beitrag in €;Verwendungszweck;Fälligkeit",
    "Naam;Tegenrekening;Bedrag;Omschrijving;Datum",
    "Bénéficiaire;IBAN;Montant;Libellé;Date d'exécution",
    "Beneficiario;IBAN;Importo;Causale;Data",
    "Nombre;IBAN;Importe;Concepto;Fecha",
    "Odbiorca;IBAN;Kwota;Tytuł;Data",
    "Payee;Account number;Amount;Reference;Due date",
    "remoteName;remoteIban;value_value;purpose;date",
  ])("may have the header %s", async (header) => {
    const { payments, warnings } = await read(`${header}\nIda Imhof;${A};45,00;Dues;1.3.2099\n`);
    expect(warnings).toEqual([]);
    expect(payments).toMatchObject([
      { amount: "45,00", purpose: "Dues", date: "2099-03-01", party: { name: "Ida Imhof" } },
    ]);
    expect(payments[0].party.iban ?? payments[0].party.accountNumber).toBe(A);
  });

  it("may be a member list, whose private columns stay private", async () => {
    const { payments, warnings } = await read(
      [
        `Schachklub;Konto ${ibanOf(7)}`,
        "Vorname;Nachname;Kontoinhaber;Straße;Hausnummer;PLZ;Ort;Land;IBAN;Beitrag;Mandatsreferenz;Mandatsdatum;Geburtstag;Notiz",
        `Ida;Imhof;;Seeweg;4;8001;Zürich;Schweiz;${A};45;K-1;01.05.22;02.02.1990;owes us`,
        `Jan;Jung;Jutta Jung;;;;;;${B};20;K-2;2022/05/01;03.03.2015;`,
        "Summe;;;;;;;;;65;;;;",
      ].join("\r\n"),
      { rcountry: "DE", purpose: "Dues" },
    );
    expect(payments).toMatchObject([
      {
        purpose: "Dues",
        party: { name: "Ida Imhof", address: { street: "Seeweg 4", country: "CH" } },
        mandate: { date: "2022-05-01" },
      },
      { party: { name: "Jutta Jung", address: undefined }, mandate: { id: "K-2", date: "2022-05-01" } },
    ]);
    expect(warnings).toEqual(['list.csv: these columns are not used: "Geburtstag", "Notiz".']);
  });

  it.each([
    [
      "a payment above its header",
      `Ida;${A};45,00\nrname;riban;value\nJan;${B};45,00`,
      /line 1: this line looks like a payment/,
    ],
    ["one there with other separators", `Ida,${A},45\nrname;riban;value\nJan;${B};45,00`, /line 1: this line looks/],
    ["one there without an IBAN", "Ida;1002;45\nrname;raccount;value\nJan;1003;45", /line 1: this line looks/],
    [
      "days to come in an unknown column",
      `rname;riban;value;Wann\nIda;${A};45;1.3.${new Date().getFullYear() + 1}`,
      /"Wann" holds days/,
    ],
    ["two amounts", `rname;riban;Betrag;value\nIda;${A};45;46`, /two columns give value/],
    ["two dates", `rname;riban;value;Datum;Valuta\nIda;${A};45;1.3.2099;2.3.2099`, /two columns give date/],
    ["no header", `Ida;${A};45,00`, /Begin with a header/],
  ])("is refused with %s", async (_, text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it("leaves a column unread on request, and never takes a member without an account for a total", async () => {
    const text = `rname;riban;value;Datum\nIda;${A};45;1.3.2020\nJan;;45;\n`;
    const { payments } = await read(text, {}, { ignoreColumns: ["datum"] });
    expect(payments).toMatchObject([{ date: undefined }, { party: { name: "Jan" } }]);
  });

  it("that is written from the records gives the same payments, and no formula", async () => {
    const { banking, order } = await openClub();
    const address = { street: "Kade 1, 2nd floor", postalCode: "0100", city: "Delft", country: "NL" };
    const payments = [
      { ...MEMBERS[0], purpose: "+1 (guest)" },
      { ...MEMBERS[1], party: { ...MEMBERS[1].party, address } },
    ];
    const job = await banking.queue.enqueue(order({ payments }));
    const text = await writePaymentFile(await banking.payments.list());
    expect(text).toContain(",'+1 (guest),");
    expect(await banking.queue.enqueue(order({ payments: (await read(text)).payments }))).toMatchObject({ id: job.id });
    expect((await read(await writePaymentFile([]))).payments).toEqual([]);
  });
});
