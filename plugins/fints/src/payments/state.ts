import type { Day } from "@banking-tool/sdk";
import type { Place } from "../reply.ts";

/** What is kept with a payment that has left, to ask after it later. */
export type PaymentState = {
  /** The type of its order, such as HKCCS. */
  order: string;
  /** When it is due. */
  day: Day;
  /** Where the order last stood, and the answers to its challenge. After a crash, only its first place is known. */
  places: Place[];
  /** The bank's id for an instant or dated order. */
  orderId?: string;
};
