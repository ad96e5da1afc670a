import type { Day, PaymentJob } from "@banking-tool/sdk";
import type { FileStamp } from "../session.ts";
import type { OrderKind } from "./kinds.ts";

/** What is stored with a payment before it leaves, and added to as the bank answers. */
export type PaymentState = {
  kind: OrderKind;
  /** The bank's synchronisation token from before the order. */
  token?: string;
  /** The bank's id for the order, once it has given one. */
  serverId?: string;
  /** Absent when the order must never be sent again. */
  repeat?: Repeat;
};

/** All that it takes to write the same file again. */
export type Repeat = {
  /** Of the address and the order: settings and accounts can be edited in between. */
  fingerprint: string;
  writtenAt: string;
  dueDate?: Day;
  fileUid?: string;
  /** The sender saw the exchange end, so no copy of the file is still on its way from here. */
  ended?: boolean;
};

export function stampOf({ fileUid, writtenAt }: Repeat): FileStamp {
  return { fileUid, time: new Date(writtenAt) };
}

export function stateOf(job: PaymentJob): PaymentState | undefined {
  return (job.state ?? undefined) as PaymentState | undefined;
}
