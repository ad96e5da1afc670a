import { draft, type Segment } from "@banking-tool/fints-wire";
import { FormatError, type Frequency, negateAmount, parseAmount, type StandingOrder, toDay } from "@banking-tool/sdk";
import { GERMAN_FORMATS, TRANSFER_FORMATS } from "@banking-tool/sepa";
import { chooseFormat, painDescriptors } from "../parameters/bank.ts";
import { XmlElement } from "../xml.ts";
import { dataIn, type Request } from "./request.ts";

/** By unit (weeks or months) and interval. */
const FREQUENCIES = new Map<string, Frequency>([
  ["W1", "weekly"],
  ["W2", "biweekly"],
  ["W4", "fourweeks"],
  ["M1", "monthly"],
  ["M2", "bimonthly"],
  ["M3", "quarterly"],
  ["M6", "semiannually"],
  ["M12", "annually"],
]);

export async function fetchStandingOrders(request: Request): Promise<StandingOrder[]> {
  const { session, account, offer, subject } = request;
  const descriptors = painDescriptors(session.login.known.bank, offer);
  const descriptor = chooseFormat(descriptors, [...TRANSFER_FORMATS, GERMAN_FORMATS.transfer, "pain.001"])?.descriptor;
  const pages = await session.pages(
    (mark) => draft("HKCDB", offer.version, account.international(), descriptor, "", "", mark),
    subject,
  );
  return dataIn(pages, request).map(readStandingOrder);
}

function readStandingOrder(segment: Segment): StandingOrder {
  const [transfer] = XmlElement.parse(segment.bytes(3) ?? new Uint8Array()).all("CstmrCdtTrfInitn/PmtInf/CdtTrfTxInf");
  if (!transfer) throw new FormatError("bad-structure", "a standing order holds no transfer");
  // Version 2 has a time of day before the last date.
  const [first = "", unit, interval, , ...rest] = segment.group(5);
  return {
    externalId: segment.text(4),
    amount: negateAmount(parseAmount(transfer.text("Amt/InstdAmt") ?? "")),
    currency: transfer.text("Amt/InstdAmt/@_Ccy"),
    payee: transfer.text("Cdtr/Nm"),
    purpose: transfer.text("RmtInf/Ustrd"),
    counterparty: {
      iban: transfer.text("CdtrAcct/Id/IBAN"),
      bic: transfer.text("CdtrAgt/FinInstnId/BICFI") ?? transfer.text("CdtrAgt/FinInstnId/BIC"),
    },
    frequency: FREQUENCIES.get(`${unit}${Number(interval)}`),
    firstDate: toDay(first),
    lastDate: rest.map(toDay).find(Boolean),
  };
}
