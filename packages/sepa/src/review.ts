import { mod97, type OrderProblem, type PostalAddress, quote } from "@banking-tool/sdk";
import { countrySpecs, isValidBIC, ValidationErrorsIBAN, validateIBAN } from "ibantools";
import { foreignCharacters, transliterate } from "./characters.ts";
import { isInSepa } from "./countries.ts";

export const NAME_LENGTH = 70;
export const PURPOSE_LENGTH = 140;
const ID_LENGTH = 35;

const SPELLINGS_SHOWN = 3;
// ISO 11649.
const CREDITOR_REFERENCE = /^(RF\d\d)([A-Z0-9]{1,21})$/;
// The narrowest of the schemas' patterns.
const BIC = /^[A-Z]{6}[A-Z2-9][A-NP-Z0-9](?:[A-Z0-9]{3})?$/;
// Country, check digits, a business code that is not checked, and the national part.
const CREDITOR_ID = /^([A-Z]{2}\d\d)[A-Z0-9]{3}([A-Z0-9/?:().,'+-]{1,28})$/;

/** Checks fields by the SEPA rules, gives each back as it will be sent, and collects all that is wrong. */
export class Review {
  readonly problems: OrderProblem[] = [];
  /** The index of the payment in hand. Undefined while the order as a whole is checked. */
  payment: number | undefined;
  readonly #isBatch: boolean;
  readonly #notes = new Set<string>();
  readonly #spellings = new Map<string, string>();

  constructor(isBatch: boolean) {
    this.#isBatch = isBatch;
  }

  refuse(message: string): void {
    this.problems.push({ payment: this.payment, message });
  }

  note(message: string): void {
    this.#notes.add(this.#isBatch && this.payment !== undefined ? `Payment ${this.payment + 1}: ${message}` : message);
  }

  /** For what may hold for many payments alike. */
  noteOnce(message: string): void {
    this.#notes.add(message);
  }

  /** All that was changed or assumed. Transliterations make one line, however many there are. */
  notes(): string[] {
    if (this.#spellings.size === 0) return [...this.#notes];
    const shown = [...this.#spellings]
      .slice(0, SPELLINGS_SHOWN)
      .map(([given, sent]) => `${JSON.stringify(given)} is sent as "${sent}"`);
    const more = this.#spellings.size - shown.length;
    const rest = more > 0 ? `, and likewise ${more} more` : "";
    return [...this.#notes, `In the SEPA character set, ${shown.join(", ")}${rest}.`];
  }

  text(label: string, given: string, length: number): string {
    const text = transliterate(given);
    const isChanged = text !== given.replace(/\s+/g, " ").trim();
    if (!this.#characters(label, text)) return text;
    if (text.length > length) {
      const spelled = isChanged ? " in the SEPA character set" : "";
      this.refuse(`The ${label} is too long: it has ${text.length} characters${spelled}, and SEPA allows ${length}.`);
    } else if (isChanged) {
      this.#spellings.set(given, text);
    }
    return text;
  }

  name(label: string, given: string | undefined): string {
    const name = this.text(label, given ?? "", NAME_LENGTH);
    if (name === "") this.refuse(`The ${label} is missing.`);
    return name;
  }

  /** Ids are matched to the letter, and so are never transliterated. */
  id(label: string, given: string | undefined): string {
    const id = given?.trim() ?? "";
    if (id === "") this.refuse(`The ${label} is missing.`);
    if (id.length > ID_LENGTH) this.refuse(`The ${label} is too long: SEPA allows ${ID_LENGTH} characters.`);
    if (/^\/|\/\/|\/$/.test(id)) this.refuse(`The ${label} must not begin or end with "/", or hold "//".`);
    this.#characters(label, id);
    return id;
  }

  iban(label: string, given: string | undefined): string {
    const iban = compact(given).replaceAll("-", "");
    const fault = iban === "" ? "is missing. SEPA payments need one" : ibanFault(iban);
    if (fault) this.refuse(`The ${label} ${iban && `${quote(iban)} `}${fault}.`);
    return iban;
  }

  bic(label: string, given: string | undefined): string | undefined {
    const bic = compact(given);
    if (bic && !(BIC.test(bic) && isValidBIC(bic))) this.refuse(`The ${label} ${quote(bic)} is not a valid BIC.`);
    return bic || undefined;
  }

  creditorId(given: string | undefined): string {
    const id = compact(given);
    const [, head, national] = CREDITOR_ID.exec(id) ?? [];
    if (id === "") {
      this.refuse("The creditor id is missing. Give --creditor-id, here or once with `banking-tool account edit`.");
    } else if (!head || !national) {
      this.refuse(`${quote(id)} is not a SEPA creditor id, such as DE98ZZZ09999999999.`);
    } else if (mod97(national.replace(/[^A-Z0-9]/g, "") + head) !== 1) {
      this.refuse(`The creditor id ${quote(id)} has wrong check digits.`);
    }
    return id;
  }

  creditorReference(given: string | undefined): string | undefined {
    const reference = compact(given);
    const [, head, body] = CREDITOR_REFERENCE.exec(reference) ?? [];
    if (reference === "") return undefined;
    if (!head || !body) this.refuse(`${quote(reference)} is not a creditor reference, such as RF18539007547034.`);
    else if (mod97(body + head) !== 1) this.refuse(`The reference ${quote(reference)} has wrong check digits.`);
    return reference;
  }

  /** Banks take an address only with its town and country in fields of their own. */
  address(role: string, given: PostalAddress | undefined): PostalAddress | undefined {
    if (!given || !Object.values(given).some(Boolean)) return undefined;
    const part = (label: string, text: string | undefined, length: number): string | undefined =>
      this.text(`${role}'s ${label}`, text ?? "", length) || undefined;
    const address = {
      street: part("street", given.street, 70),
      postalCode: part("postcode", given.postalCode, 16),
      city: part("town", given.city, 35),
      state: part("state", given.state, 35),
      country: compact(given.country),
    };
    if (!address.city) this.refuse(`The ${role}'s address lacks its town (--rtown).`);
    if (!address.country) this.refuse(`The ${role}'s address lacks its country (--rcountry).`);
    else if (!Object.hasOwn(countrySpecs, address.country))
      this.refuse(`${quote(address.country)} is not a country's two-letter code, such as CH.`);
    return address;
  }

  #characters(label: string, text: string): boolean {
    const foreign = foreignCharacters(text);
    if (foreign.length === 0) return true;
    this.refuse(`The ${label} has characters that SEPA does not allow: ${quote(foreign.join(" "))}.`);
    return false;
  }
}

function compact(text: string | undefined): string {
  return (text ?? "").replace(/\s/g, "").toUpperCase();
}

function ibanFault(iban: string): string | undefined {
  const country = iban.slice(0, 2);
  const errors = new Set(validateIBAN(iban).errorCodes);
  if (errors.has(ValidationErrorsIBAN.NoIBANCountry)) return "does not begin with the code of a country that has IBANs";
  if (errors.has(ValidationErrorsIBAN.WrongBBANLength)) return `has the wrong length for ${country}`;
  if (errors.has(ValidationErrorsIBAN.WrongBBANFormat)) return `has the wrong form for ${country}`;
  if (errors.size > 0) return "has wrong check digits";
  return isInSepa(iban) ? undefined : "is outside the SEPA area";
}
