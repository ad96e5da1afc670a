import type { PaymentInput } from "@banking-tool/core";
import { dayOf, fullYear, toDay } from "@banking-tool/sdk";

/** A payment in the words of the command's flags, or of a batch file's columns. */
export interface PaymentFields {
  value?: string;
  currency?: string;
  rname?: string;
  riban?: string;
  rbic?: string;
  rbank?: string;
  raccount?: string;
  rstreet?: string;
  rpostcode?: string;
  rtown?: string;
  rcountry?: string;
  purpose?: string;
  reference?: string;
  date?: string;
  endToEndId?: string;
  creditorId?: string;
  mandateId?: string;
  mandateDate?: string;
  sequence?: string;
  scheme?: string;
}

const COUNTRY_LANGUAGES = ["en", "de", "fr", "it", "es", "nl", "pt", "pl"];

export function paymentFromFields(fields: PaymentFields): PaymentInput {
  const { creditorId, mandateId: id, mandateDate, sequence, scheme } = fields;
  const mandate = { creditorId, id, date: mandateDate && isoDay(mandateDate), sequence, scheme };
  const { rstreet: street, rpostcode: postalCode, rtown: city, rcountry } = fields;
  const address = { street, postalCode, city, country: rcountry && countryCode(rcountry) };
  return {
    amount: fields.value ?? "",
    currency: fields.currency,
    party: {
      name: fields.rname,
      iban: fields.riban,
      bic: fields.rbic,
      bankCode: fields.rbank,
      accountNumber: fields.raccount,
      address: Object.values(address).some(Boolean) ? address : undefined,
    },
    purpose: fields.purpose,
    creditorReference: fields.reference,
    date: fields.date && isoDay(fields.date),
    endToEndId: fields.endToEndId,
    mandate: Object.values(mandate).some(Boolean) ? mandate : undefined,
  };
}

/** Spreadsheets rewrite dates. Those whose order is certain are read; others are left to be refused. */
export function isoDay(text: string): string {
  const [, first, mark, second, year] = /^(\d\d?)([./-]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/.exec(text) ?? [];
  if (!year) return toDay(text.replace(/^(\d{4})[/.](\d\d)[/.]/, "$1-$2-").replace(/[T ]00:00(:00)?$/, "")) ?? text;
  const isDayFirst = mark === "." || (year.length === 4 && (Number(first) > 12 || Number(first) === Number(second)));
  const whole = year.length === 2 ? fullYear(Number(year)) : Number(year);
  return (isDayFirst && dayOf(whole, Number(second), Number(first))) || text;
}

let countries: Map<string, string> | undefined;

/** A country by its code or its name. What is neither is left to be refused. */
function countryCode(text: string): string {
  if (text.length <= 2) return text.toUpperCase();
  countries ??= countriesByName();
  return countries.get(text.toLowerCase()) ?? text;
}

function countriesByName(): Map<string, string> {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  // Former codes, such as DD, have their successor's name.
  const codes = letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((code) => new Intl.Locale(`und-${code}`).region === code);
  return new Map(
    COUNTRY_LANGUAGES.flatMap((language) => {
      const names = new Intl.DisplayNames(language, { type: "region" });
      return codes.map((code) => [names.of(code)?.toLowerCase() ?? code, code] as const);
    }),
  );
}
