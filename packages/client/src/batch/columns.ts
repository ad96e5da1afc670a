import { FormatError, quote } from "@banking-tool/sdk";
import { keyOf, readColumnName } from "@banking-tool/table";
import type { PaymentFields } from "./fields.ts";

/** What a column can give. Those beyond the flags are folded into them, or checked. */
export type Column = keyof PaymentFields | "holder" | "firstName" | "houseNumber" | "ownAccount";

// First the flag, then AqBanking's name, then what member and wage lists say. Statements' names come after these.
const NAMES: Record<Column, string> = {
  value: `value, amount, value/value, dues, fee, Betrag, Beitrag, Jahresbeitrag, Monatsbeitrag, Mitgliedsbeitrag,
    contributie, cotisation, cuota, quota`,
  currency: "currency, value/currency",
  rname: `rname, name, remoteName, last name, surname, Nachname, Familienname, achternaam, nom, cognome, apellidos`,
  firstName: "first name, given name, Vorname, voornaam, prénom",
  holder: "account holder, Kontoinhaber, Kontoinhaberin, rekeninghouder, titulaire, titular, intestatario",
  riban: "riban, IBAN, remoteIban",
  rbic: "rbic, BIC, remoteBic, SWIFT, BIC/SWIFT, SWIFT/BIC, BIC (SWIFT-Code), SWIFT code",
  rbank: "rbank, remoteBankCode, BLZ, Bankleitzahl",
  raccount: "raccount, remoteAccountNumber",
  rstreet: "rstreet, street, remoteAddrStreet, Straße, Straße und Hausnummer, straat, rue, via, calle, ulica",
  houseNumber: "house number, Hausnummer, Hausnr, huisnummer",
  rpostcode: `rpostcode, postcode, postal code, zip, zip code, remoteAddrZipcode, PLZ, Postleitzahl, code postal, NPA,
    CAP, código postal, kod pocztowy`,
  rtown: `rtown, town, city, remoteAddrCity, Ort, Wohnort, Stadt, plaats, woonplaats, ville, localité, città, ciudad,
    localidad, cidade, miasto`,
  rcountry: "rcountry, country, remoteCountry, Land, Ländercode, pays, paese, país, kraj",
  purpose: "purpose, causale",
  reference: "reference, creditor reference, structured reference, RF reference, Referenz, Zahlungsreferenz, référence",
  date: `date, due date, collection date, execution date, Fälligkeit, Fälligkeitsdatum, fällig am, Ausführungsdatum,
    Ausführung, Einzugsdatum, Termin, uitvoerdatum, incassodatum, vervaldatum, échéance, date d'échéance,
    date d'exécution, scadenza, vencimiento`,
  endToEndId: "end-to-end-id, endToEndReference",
  creditorId: "creditor-id, creditorSchemeId, incassant-id, identifiant créancier, ICS",
  mandateId: `mandate-id, mandate, Mandat, Mandatsreferenz, machtiging, machtigingskenmerk, mandaatkenmerk, RUM,
    référence du mandat, mandato, referencia del mandato`,
  mandateDate: `mandate-date, date of signature, signed, signed on, Mandatsdatum, Datum des Mandats, Mandat vom,
    Datum Mandat, Unterschriftsdatum, datum machtiging, machtigingsdatum, datum ondertekening, date du mandat,
    date de signature, data mandato, data del mandato, fecha del mandato, fecha de firma`,
  sequence: "sequence, sequence type, Sequenz, Sequenztyp, séquence",
  scheme: "scheme, Lastschriftart, Verfahren",
  ownAccount: "localIban, localAccountNumber",
};

const BY_KEY = new Map(
  Object.entries(NAMES).flatMap(([column, names]) => names.split(",").map((name) => [keyOf(name), column as Column])),
);
const MEMBERS = new Set(
  "member, Mitglied, lid, membre, adhérent, socio, debtor, employee, Mitarbeiter".split(",").map(keyOf),
);
// Statements call the purpose so, but in a list it is a private note that must not reach the bank.
const NOTES = /^(not(e|es|iz|izen|itie|ities|a|as|atka)|opmerking(en)?)$/;
const IN_EURO = /(\bin )?(€|\bEURO?\b)/i;
const NUMBERED = /^(purpose|remotename|verwendungszweck|vwz)\d{1,2}$/;
/** The rank from which a statement's name is known only in part. */
const PARTLY_KNOWN = 100;

/** The roles of statements' columns that a batch has too, the most telling first. */
const BY_ROLE = [
  ["amount", "value"],
  ["currency", "currency"],
  ["mandateId", "mandateId"],
  ["creditorId", "creditorId"],
  ["endToEndId", "endToEndId"],
  ["payee", "rname"],
  ["payer", "rname"],
  ["ownAccount", "ownAccount"],
  ["counterpartyAccount", "raccount"],
  ["account", "raccount"],
  ["purpose", "purpose"],
  ["date", "date"],
  ["transactionDate", "date"],
  ["figure", "value"],
  ["valueDate", "date"],
  ["description", "purpose"],
] as const;

export interface Title {
  column: Column;
  /** Of several titles for one column, the lowest counts. */
  rank: number;
  /** As in `Betrag (EUR)`. */
  currency?: string;
}

export function readTitle(title: string): Title | undefined {
  const key = keyOf(title);
  const { roles, currency, inCents } = readColumnName(title);
  const stem = NUMBERED.exec(key)?.[1];
  if (stem) return readTitle(stem);
  if (inCents || NOTES.test(key)) return undefined;
  const bare = title.replace(IN_EURO, "");
  const own = BY_KEY.get(keyOf(bare));
  // Beside an amount, a fee is something else.
  if (own) return { column: own, rank: key === "fee" ? 2 : 0, currency: bare === title ? currency : "EUR" };
  if (MEMBERS.has(key)) return { column: "rname", rank: 2 };
  const [role, column] = BY_ROLE.find(([role]) => (roles.get(role) ?? PARTLY_KNOWN + 1) <= PARTLY_KNOWN) ?? [];
  if (role === "counterpartyAccount" && /iban/.test(key)) return { column: "riban", rank: 1 };
  return (
    column && { column, rank: role === "description" || role === "figure" || role === "valueDate" ? 2 : 1, currency }
  );
}

/** Whether these are the titles of a list of payments: an amount, and something that says whose. */
export function isHeader(cells: readonly string[]): boolean {
  const columns = cells.map((cell) => readTitle(cell)?.column);
  const parties: Column[] = ["riban", "raccount", "rname", "holder", "mandateId"];
  return columns.includes("value") && parties.some((column) => columns.includes(column));
}

/** What each column gives, if anything. Two that are equally good for one field are refused. */
export function chooseTitles(
  cells: readonly string[],
  line: number,
  firstRow: readonly string[],
): (Title | undefined)[] {
  // "Valuta" is a currency in Dutch and a day in German.
  const titles = cells
    .map(readTitle)
    .map((title, index): Title | undefined =>
      title?.column === "currency" && /\d/.test(firstRow[index] ?? "") && title.rank > 0
        ? { column: "date", rank: 2 }
        : title,
    );
  const hasIban = titles.some((title) => title?.column === "riban");
  return titles.map((title, index) => {
    if (!title || (hasIban && title.column === "raccount" && title.rank > 0)) return undefined;
    const rivals = titles.filter((other, at) => at !== index && other?.column === title.column);
    const isJoined =
      title.column === "purpose" || title.column === "ownAccount" || /^remotename/i.test(cells[index] ?? "");
    // Which of two dates or amounts is meant must never be guessed.
    const isVital = title.column === "date" || title.column === "value";
    const rival = rivals.find(
      (other) => other?.rank === title.rank || (isVital && Math.min(other?.rank ?? 0, title.rank) > 0),
    );
    if (rival && !isJoined) {
      const both = `${quote(cells[index] ?? "")} and ${quote(cells[titles.indexOf(rival)] ?? "")}`;
      throw new FormatError("bad-header", `two columns give ${title.column}: ${both}. Name one with --ignore-column.`, {
        line,
      });
    }
    return rivals.some((other) => (other?.rank ?? 0) < title.rank) ? undefined : title;
  });
}
