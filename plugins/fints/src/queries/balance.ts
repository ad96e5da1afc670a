import { draft, readAmount, readSignedAmount, type Segment } from "@banking-tool/fints-wire";
import { type Balance, parseDay, plainNumber } from "@banking-tool/sdk";
import { badReply } from "../reply.ts";
import type { Request } from "./request.ts";

export async function fetchBalances({ session, account, offer, subject }: Request): Promise<Balance[]> {
  const segments = (await session.ask(draft("HKSAL", offer.version, account.inForm(offer), false), subject)).all(
    "HISAL",
  );
  const isOurs = (segment: Segment): boolean => {
    const [number = "", subAccount = ""] = segment.group(1).slice(segment.version >= 7 ? 2 : 0);
    return plainNumber(number) === plainNumber(account.id.number ?? "") && subAccount === (account.id.subAccount ?? "");
  };
  const segment = segments.length === 1 ? segments[0] : segments.find(isOurs);
  if (!segment) throw badReply(subject, "it holds no balance of this account");
  const booked = readBalance(segment.group(4));
  const further = (type: Balance["type"], element: number): Balance[] => {
    const [amount, currency] = segment.group(element);
    return amount ? [{ ...booked, type, amount: readAmount(amount), currency: currency || booked.currency }] : [];
  };
  return [booked, ...further("available", 7), ...further("limit", 6)];
}

export function readBalance([mark, amount, currency, date = "", time = ""]: readonly string[]): Balance {
  return {
    type: "booked",
    amount: readSignedAmount(mark, amount),
    currency: currency || undefined,
    date: parseDay(date),
    time: /^\d{6}$/.test(time) ? `${time.slice(0, 2)}:${time.slice(2, 4)}` : undefined,
  };
}
