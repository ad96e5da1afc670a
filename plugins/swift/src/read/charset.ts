import { Buffer } from "node:buffer";

const SAMPLE_BYTES = 65_536;
const CURRENCY = /:(?:6[02][FM]:[CD]\d{6}|34F:)([A-Z]{3})/;

const CODE_PAGES: Record<string, string[]> = {
  "PLN CZK HUF": ["cp1250", "iso-8859-2", "cp852"],
  "RUB UAH BGN": ["cp1251", "cp866"],
  TRY: ["cp1254", "cp857"],
  "EUR DEM CHF": ["cp1252", "cp850"],
};

/** The format names no charset. These are the code pages of Windows and DOS where its currency is used. */
export function codePagesOf(bytes: Uint8Array): string[] | undefined {
  const currency = CURRENCY.exec(Buffer.from(bytes.subarray(0, SAMPLE_BYTES)).toString("latin1"))?.[1];
  return currency ? Object.entries(CODE_PAGES).find(([currencies]) => currencies.includes(currency))?.[1] : undefined;
}
