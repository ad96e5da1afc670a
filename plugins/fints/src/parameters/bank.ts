import { readCount, type Segment } from "@banking-tool/fints-wire";
import { bankText } from "../bank-text.ts";

/** One version of an order that the bank takes. */
export type Offer = { order: string; version: number; parameters: string[] };

/** The bank's parameters (BPD), close to how it gave them. */
export type BankParameters = { version: number; name: string; offers: Offer[] };

/** Undefined when the segments hold none. */
export function readBankParameters(segments: readonly Segment[]): BankParameters | undefined {
  const head = segments.find(({ type }) => type === "HIBPA");
  if (!head) return undefined;
  const offers = segments.filter(({ type }) => /^[HD]I[A-Z]{3}S$/.test(type)).map(readOffer);
  return { version: readCount(head.text(1)) ?? 0, name: bankText(head.text(3)), offers };
}

function readOffer(segment: Segment): Offer {
  // Three common elements come first, or two in old versions.
  const isOld = segment.elements.length === 3 && segment.group(3).length > 1;
  const order = `${segment.type[0]}K${segment.type.slice(2, 5)}`;
  return { order, version: segment.version, parameters: segment.group(isOld ? 3 : 4) };
}

/** The highest of these versions that the bank offers. */
export function bestOffer(
  bank: BankParameters | undefined,
  order: string,
  versions: readonly number[],
): Offer | undefined {
  const offers = bank?.offers.filter((offer) => offer.order === order && versions.includes(offer.version));
  return offers?.sort((a, b) => b.version - a.version)[0];
}

/** Whether the bank says that the order must come with a request for a TAN. */
export function announcesTan(bank: BankParameters | undefined, order: string): boolean {
  const pairs = bestOffer(bank, "HKPIN", [1])?.parameters.slice(5) ?? [];
  return pairs.includes(order) && pairs[pairs.indexOf(order) + 1] === "J";
}

/** Whether an IBAN may come with the account's number. */
export function allowsNationalForm(bank: BankParameters | undefined): boolean {
  return bestOffer(bank, "HKSPA", [1, 2, 3])?.parameters[1] !== "N";
}

/** The pain formats for an order, as the bank spells them: its own, or else those for all SEPA orders. */
export function painDescriptors(bank: BankParameters | undefined, offer: Offer): string[] {
  const named = (source: Offer | undefined): string[] =>
    source?.parameters.filter((text) => text.includes("pain.")) ?? [];
  return named(offer).length > 0 ? named(offer) : named(bestOffer(bank, "HKSPA", [1, 2, 3]));
}

/** The first of the formats that one of the descriptors names. */
export function chooseFormat(
  descriptors: readonly string[],
  formats: readonly string[],
): { format: string; descriptor: string } | undefined {
  const pairs = formats.flatMap((format) => {
    return descriptors
      .filter((descriptor) => descriptor.includes(format))
      .map((descriptor) => ({ format, descriptor }));
  });
  return pairs[0];
}
