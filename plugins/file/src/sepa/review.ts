import { mod97, type OrderProblem, quote } from "@banking-tool/sdk";
import { isSEPACountry, isValidBIC, ValidationErrorsIBAN, validateIBAN } from "ibantools";
import { foreignCharacters, transliterate } from "./characters.ts";

export const NAME_LENGTH = 70;
export const PURPOSE_LENGTH = 140;
const ID_LENGTH = 35;

// Members that ibantools does not list.
const NEWER_SEPA_COUNTRIES = new Set(["AL", "MD", "ME", "MK", "RS"]);
// The narrowest of the schemas' patterns.
const BIC = /^[A-Z]{6}[A-Z2-9][A-NP-Z0-9](?:[A-Z0-9]{3})?$/;
// Country, check digits, a business code that is not checked, and the national part.
const CREDITOR_ID = /^([A-Z]{2}\d\d)[A-Z0-9]{3}([A-Z0-9/?:().,'+-]{1,28})$/;

/** Checks fields by the SEPA rules, gives each back as it will be sent, and collects all that is wrong. */
export class Review {
  readonly problems: OrderProblem[] = [];
  readonly notes: string[] = [];
  /** The index of the payment in hand. Undefined while the order as a whole is checked. */
  payment: number | undefined;
  readonly #isBatch: boolean;

  constructor(isBatch: boolean) {
    this.#isBatch = isBatch;
  }

  refuse(message: string): void {
    this.problems.push({ payment: this.payment, message });
  }

  note(message: string): void {
    this.notes.push(this.#isBatch && this.payment !== undefined ? `Payment ${this.payment + 1}: ${message}` : message);
  }

  text(label: string, given: string, length: number): string {
    const text = transliterate(given);
    const isChanged = text !== given.replace(/\s+/g, " ").trim();
    if (!this.#characters(label, text)) return text;
    if (text.length > length) {
      const spelled = isChanged ? " in the SEPA character set" : "";
      this.refuse(`The ${label} is too long: it has ${text.length} characters${spelled}, and SEPA allows ${length}.`);
    } else if (isChanged) {
      this.note(`The ${label} ${JSON.stringify(given)} is sent as "${text}", in the SEPA character set.`);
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
  return isSEPACountry(country) || NEWER_SEPA_COUNTRIES.has(country) ? undefined : "is outside the SEPA area";
}
