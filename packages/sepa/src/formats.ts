/** The versions that can be written, the default first. */
export const TRANSFER_FORMATS = ["pain.001.001.09", "pain.001.001.03"] as const;
export const DEBIT_FORMATS = ["pain.008.001.08", "pain.008.001.02"] as const;

/** Germany's own versions of 2013, which some of its banks still ask for online. */
export const GERMAN_FORMATS = { transfer: "pain.001.003.03", debitnote: "pain.008.003.02" } as const;

/** The German versions know an address only as free lines, which SEPA has refused since 15 November 2026. */
export function carriesAddresses(format: string): boolean {
  return format !== GERMAN_FORMATS.transfer && format !== GERMAN_FORMATS.debitnote;
}
