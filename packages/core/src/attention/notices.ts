import type { Context, Notice, Notices } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { clearItems, raiseItem, replaceItems } from "../store/attention.ts";
import type { Queryable } from "../store/database.ts";
import type { Finding } from "./item.ts";

/** The list as a provider sees it for one login or, without a user, as a program or hook does. */
export function noticesOf({ db, concealer, now }: Environment, userId?: string): Notices {
  const scope = { userId: userId ?? null };
  const finding = (notice: Notice): Finding => toFinding(notice, userId, (text) => concealer.clean(text));
  return {
    raise: (notice) => db.transaction((tx) => raiseItem(tx, finding(notice), now())),
    clear: (code, key) => db.transaction((tx) => clearItems(tx, { ...scope, code, key: key && concealer.clean(key) })),
    replace: (code, notices) =>
      db.transaction((tx) => {
        const findings = notices.map((notice) => finding({ ...notice, code }));
        return replaceItems(tx, { ...scope, code }, findings, now());
      }),
  };
}

/** Stores what a delivery has to tell a person: its notices and, when nobody may be watching, the bank's messages. */
export async function recordNotices(
  tx: Queryable,
  { concealer, now }: Environment,
  context: Context,
  user?: { id: string; name: string },
): Promise<void> {
  for (const { code, key } of context.clearedNotices ?? [])
    await clearItems(tx, { userId: user?.id ?? null, code, key });
  // What a report says of a payment is on that payment's own item.
  const messages = user && context.paymentReports.length === 0 ? context.messages : [];
  const fromBank = messages.map(({ subject, text, date }): Notice => {
    const said = [subject, text].filter(Boolean).join(": ");
    return {
      code: "bank-message",
      key: said,
      message: `The bank of "${user?.name}" writes${date ? ` on ${date}` : ""}: ${said}`,
    };
  });
  for (const notice of [...(context.notices ?? []), ...fromBank]) {
    await raiseItem(
      tx,
      toFinding(notice, user?.id, (text) => concealer.clean(text)),
      now(),
    );
  }
}

function toFinding(notice: Notice, userId: string | undefined, clean: (text: string) => string): Finding {
  const { code, message, key = message, remedy = { action: "dismiss" }, accountId, file } = notice;
  if (typeof code !== "string" || typeof message !== "string")
    throw new TypeError("A notice needs a code and a message");
  return { code, key: clean(key), message: clean(message), remedy, userId, accountId, file };
}
