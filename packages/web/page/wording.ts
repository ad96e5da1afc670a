import type { AccountDetails, DeliverySummary, Entry } from "@banking-tool/client";
import { formatNumber } from "./amounts.ts";

// A day has no time zone, so it is read and written as one of UTC.
const inUtc = (options: Intl.DateTimeFormatOptions): ((day: string) => string) => {
  const format = new Intl.DateTimeFormat(undefined, { ...options, timeZone: "UTC" });
  return (day) => (Number.isNaN(Date.parse(day)) ? day : format.format(new Date(day)));
};

export const formatDay = inUtc({ dateStyle: "medium" });
export const formatMonth = inUtc({ month: "long", year: "numeric" });
export const shortMonth = inUtc({ month: "short" });
export const shortMonthAndYear = inUtc({ month: "short", year: "numeric" });

export function formatDays({ from, to }: { from: string; to: string }): string {
  return from === to ? formatDay(from) : `${formatDay(from)} to ${formatDay(to)}`;
}

export function formatInstant(instant: string): string {
  return new Date(instant).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/** Such as "3 hours ago". It stands within English sentences. */
export function ago(instant: string): string {
  const minutes = Math.round((Date.parse(instant) - Date.now()) / 60_000);
  const format = new Intl.RelativeTimeFormat("en", { numeric: "auto" });
  if (minutes === 0) return "just now";
  if (Math.abs(minutes) < 60) return format.format(minutes, "minute");
  if (Math.abs(minutes) < 1440) return format.format(Math.round(minutes / 60), "hour");
  return format.format(Math.round(minutes / 1440), "day");
}

export function today(): string {
  const now = new Date();
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

export function count(number: number, noun: string): string {
  return `${formatNumber(number)} ${noun}${number === 1 ? "" : "s"}`;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** `bankCode` and `bank-code` are "Bank code". */
export function settingLabel(name: string): string {
  const words = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replaceAll("-", " ");
  return sentence(words.replace(/\b(url|tan|tls|ca|fid|ofx|bic|uid)\b/g, (word) => word.toUpperCase()));
}

export function accountName(account: AccountDetails | undefined): string {
  return account?.name ?? account?.accountNumber ?? account?.iban ?? "Unnamed account";
}

/** With its number, where that tells two of one name apart. */
export function fullAccountName(account: AccountDetails | undefined): string {
  return [...new Set([accountName(account), account?.accountNumber ?? account?.iban])].filter(Boolean).join(" · ");
}

export function titleOf({ payee, purpose }: Pick<Entry, "payee" | "purpose">): string {
  return payee ?? purpose ?? "No text";
}

export function originOf({ file, user }: Pick<DeliverySummary, "file" | "user">): string {
  return file ?? (user === undefined ? "A balance that you typed" : `Download from ${user}`);
}
