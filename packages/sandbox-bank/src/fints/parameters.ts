import { createHash } from "node:crypto";
import { type Draft, draft, type Element, writeSegments } from "@banking-tool/fints-wire";
import { EUROPEAN_INSTITUTION } from "../settings.ts";
import { type FintsSettings, isoName } from "./settings.ts";
import { tanParameters } from "./tan.ts";

export const PAYMENT_ORDERS = "HKCCS HKCCM HKCSE HKCME HKIPZ HKIPM HKDSE HKDME HKBSE HKBME".split(" ");
export const PAYEE_CHECKED = PAYMENT_ORDERS.slice(0, 6);
export const STATEMENT_ORDERS = ["HKKAZ", "HKCAZ", "DKKKU"];
export const CAMT_FORMATS = ["camt.052.001.02", "camt.052.001.08"].map(isoName);
export const REPORT_FORMAT = isoName("pain.002.001.10");
export const INSTANT_FORMAT = isoName("pain.001.001.09");
export const BATCH_SIZE = 1000;
export const MOST_DAYS_AHEAD = 360;
export const BANK = [280, EUROPEAN_INSTITUTION.bankCode];

/** An order that the bank takes in one version, with its parameters. */
export interface Offer {
  order: string;
  version: number;
  parameters: Element;
}

export function offers(settings: FintsSettings, historyDays: number): Offer[] {
  const offer = (order: string, versions: number[], parameters?: Element): Offer[] =>
    versions.map((version) => ({ order, version, parameters }));
  const only = (condition: boolean): number[] => (condition ? [1] : []);
  const batch = [BATCH_SIZE, true, true];
  const transferDays = [1, MOST_DAYS_AHEAD];
  const debitDays = [1, MOST_DAYS_AHEAD, 1, MOST_DAYS_AHEAD];
  const checksPayees = settings.payeeCheck !== "none";
  const delivery = settings.payeeCheck === "stepwise" ? "S" : "V";
  return [
    ...offer("HKSPA", [1], [true, settings.accountForm !== "iban-only", false, ...settings.painFormats]),
    ...offer("HKSAL", [5, 6, 7]),
    ...offer("HKKAZ", [5, 6, 7], [historyDays, false, false]),
    ...offer("HKCAZ", only(settings.camt !== "none"), [historyDays, false, false, ...CAMT_FORMATS]),
    ...offer("DKKKU", settings.cards === "DKKKU" ? [2] : [], [historyDays, false, true]),
    ...offer("HKWPD", [5, 6], [false, false, false]),
    ...offer("HKCDB", [1], false),
    ...offer("HKTAB", [4, 5]),
    ...offer("HKPAE", [1]),
    ...offer("HKPRO", settings.statusProtocol ? [4] : []),
    ...offer("HKCCS", [1]),
    ...offer("HKCCM", [1], batch),
    ...offer("HKCSE", [1], transferDays),
    ...offer("HKCME", [1], [...transferDays, ...batch]),
    ...offer("HKIPZ", [1], ["", INSTANT_FORMAT]),
    ...offer("HKIPM", [1], [BATCH_SIZE, true, "", INSTANT_FORMAT]),
    ...["HKDSE", "HKBSE"].flatMap((order) => offer(order, [1], debitDays)),
    ...["HKDME", "HKBME"].flatMap((order) => offer(order, [1], [...debitDays, ...batch])),
    ...offer("HKIPS", [1], [0, INSTANT_FORMAT]),
    ...["HKCSB", "HKDBS"].flatMap((order) => offer(order, [1], [false, false])),
    ...offer("HKVPP", only(checksPayees), [BATCH_SIZE, true, delivery, false, false, REPORT_FORMAT, ...PAYEE_CHECKED]),
    ...offer("HKVPA", only(checksPayees)),
  ];
}

/** Whether the bank says that the order must come with a request for a TAN. */
export function announcesTan(settings: FintsSettings, order: string): boolean {
  if (PAYMENT_ORDERS.includes(order) || order === "HKPAE") return true;
  return STATEMENT_ORDERS.includes(order) && settings.tanMethods.length > 0 && !settings.hidesTanNeed;
}

/** The BPD. Their version changes with their content. */
export function bankParameters(settings: FintsSettings, historyDays: number): { version: number; segments: Draft[] } {
  const offered = offers(settings, historyDays);
  const orders = [...new Set(offered.map(({ order }) => order)), "HKTAN"];
  const tanFlags = orders.flatMap((order) => [order, announcesTan(settings, order)]);
  const segments = [
    ...(settings.otherAddress ? [draft("HIKOM", 4, BANK, 1, [3, settings.otherAddress])] : []),
    ...offered.map(parameterSegment),
    draft("HIPINS", 1, 1, 1, 0, [5, 50, 6, "Anmeldename", "Kunde", ...tanFlags]),
    ...tanParameters(settings),
  ];
  const version = versionOf(segments);
  return { version, segments: [draft("HIBPA", 3, version, BANK, EUROPEAN_INSTITUTION.name, 1, 1, 300), ...segments] };
}

function parameterSegment({ order, version, parameters }: Offer): Draft {
  // These versions are older than the third common element, the security class.
  const common = version === 5 && order !== "HKTAB" ? [1, 1] : [1, 1, 0];
  return draft(`${order[0]}I${order.slice(2)}S`, version, ...common, parameters);
}

export function versionOf(segments: readonly Draft[]): number {
  return 1 + (createHash("sha256").update(writeSegments(segments, 1)).digest().readUInt32BE() % 999);
}
