import type { Segment } from "@banking-tool/fints-wire";
import type { BankAccount } from "../accounts.ts";
import type { Offer } from "../parameters/bank.ts";
import { badReply, type Reply } from "../reply.ts";
import { replyType, type Session } from "../session.ts";

/** One question to the bank about one account. */
export interface Request {
  session: Session;
  account: BankAccount;
  offer: Offer;
  /** What is asked for, to begin an error's text. */
  subject: string;
}

/** The data segments of all pages. Each page must have one, or say why it has none. */
export function dataIn(pages: readonly Reply[], { offer, subject }: Pick<Request, "offer" | "subject">): Segment[] {
  return pages.flatMap((page, index) => {
    const data = page.all(replyType(offer.order));
    const isEmptyList =
      page.has("3010", "3040") || (index === 0 && page.codes.some(({ code, about }) => about && code === "0020"));
    if (data.length === 0 && !isEmptyList)
      throw badReply(subject, "it holds no data, and does not say that there is none");
    return data;
  });
}
