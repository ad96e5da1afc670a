import type { Notice, Notices } from "@banking-tool/sdk";
import type { Environment } from "../environment.ts";
import { clearItems, raiseItem, replaceItems } from "../store/attention.ts";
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

export function toFinding(notice: Notice, userId: string | undefined, clean = (text: string) => text): Finding {
  const { code, message, key = message, remedy = { action: "dismiss" }, accountId, file } = notice;
  if (typeof code !== "string" || typeof message !== "string")
    throw new TypeError("A notice needs a code and a message");
  return { code, key: clean(key), message: clean(message), remedy, userId, accountId, file };
}
