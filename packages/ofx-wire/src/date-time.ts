import { type Day, toDay } from "@banking-tool/sdk";

export interface OfxDateTime {
  /** The day as it was written: no zone moves it. */
  day: Day;
  /** `hh:mm:ss` as it was written. Absent when only a day was given. */
  time?: string;
  /** The moment meant, taking GMT where no zone is named and midnight where no time is. */
  instant: Date;
}

const DAY = /^(?:\d{8}|\d{4}[-/.]\d\d[-/.]\d\d)/;
const TIME = /^[T ]?([01]\d|2[0-3]):?([0-5]\d)(?::?([0-5]\d))?/;
const ZONE = /\[\s*([+-]?)(\d{1,2})(?:[.,](\d{1,2}))?/;
// What may follow the day: a time of any length, then a zone in brackets or in ISO 8601's way.
const AFTER_DAY = /^[T ]?[\d:.,]*(?: ?(?:\[.*|[A-Z]{1,4}|[+-][\d:]+))?$/i;

/** The day of `YYYYMMDDHHMMSS.XXX[-5:EST]`, which may stop anywhere after the day. */
export function readOfxDay(text: string): Day | undefined {
  const written = DAY.exec(text)?.[0];
  return written && AFTER_DAY.test(text.slice(written.length)) ? toDay(written.replace(/\D/g, "")) : undefined;
}

/** Like `readOfxDay`, with the time. An impossible time counts as none. */
export function readOfxDateTime(text: string): OfxDateTime | undefined {
  const day = readOfxDay(text);
  if (!day) return undefined;
  const clock = TIME.exec(text.replace(DAY, ""));
  const time = clock ? `${clock[1]}:${clock[2]}:${clock[3] ?? "00"}` : undefined;
  const asWritten = Date.parse(`${day}T${time ?? "00:00:00"}Z`);
  return { day, time, instant: new Date(asWritten - offsetMinutes(text) * 60_000) };
}

function offsetMinutes(text: string): number {
  const [, sign, hours = "0", fraction = "0"] = ZONE.exec(text) ?? [];
  // India is written both as 5.5 and as 5.30.
  const minutes = fraction === "30" || fraction === "45" ? Number(fraction) : Number(`0.${fraction}`) * 60;
  return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + minutes);
}

/** `YYYYMMDDHHMMSS` in GMT, which needs no zone. On request with `.XXX` and `[0:GMT]`. */
export function writeOfxDateTime(instant: Date, options: { milliseconds?: boolean; zone?: boolean } = {}): string {
  const digits = instant.toISOString().replace(/[-:TZ]/g, "");
  return (options.milliseconds ? digits : digits.slice(0, 14)) + (options.zone ? "[0:GMT]" : "");
}
