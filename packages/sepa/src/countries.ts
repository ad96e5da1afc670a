import { isSEPACountry } from "ibantools";

// Members that ibantools does not list.
const NEWER_MEMBERS = ["AL", "MD", "ME", "MK", "RS"];
// Guernsey, Jersey and the Isle of Man use GB's IBANs.
const OUTSIDE_EEA = new Set(["AD", "CH", "GB", "GI", "MC", "SM", "VA", ...NEWER_MEMBERS]);

export function isInSepa(iban: string): boolean {
  const country = iban.slice(0, 2);
  return isSEPACountry(country) || NEWER_MEMBERS.includes(country);
}

/** In SEPA, but not in the European Economic Area, where the rules against money laundering ask for less. */
export function isOutsideEea(iban: string | undefined): boolean {
  return OUTSIDE_EEA.has(iban?.slice(0, 2) ?? "");
}
