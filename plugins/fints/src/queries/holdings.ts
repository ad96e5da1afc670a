import { draft } from "@banking-tool/fints-wire";
import { decodeText } from "@banking-tool/sdk";
import { badReply } from "../reply.ts";
import { joined } from "./documents.ts";
import { type Portfolio, readMt535 } from "./mt535.ts";
import { dataIn, type Request } from "./request.ts";

export async function fetchHoldings(request: Request): Promise<Portfolio> {
  const { session, account, offer, subject } = request;
  const pages = await session.pages(
    (mark) => draft("HKWPD", offer.version, account.national(), "", "", "", mark),
    subject,
  );
  const [document] = joined(dataIn(pages, request).flatMap((segment) => segment.binaries(1)));
  if (document) return readMt535(decodeText(document));
  // An empty list would say that everything has been sold.
  if (!pages.some((page) => page.has("3010"))) throw badReply(subject, "it holds no statement of holdings");
  return { holdings: [], securities: [] };
}
