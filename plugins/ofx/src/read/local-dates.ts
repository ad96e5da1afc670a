import { compactDay, type Day, dayOf, FormatError, quote, type ReadOptions } from "@banking-tool/sdk";

export type DateOrder = NonNullable<ReadOptions["dateOrder"]>;

const LOCAL_DATE = /^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?: [\d:]{4,8})?$/;
const LOCAL_DATE_LEAF = /<DT[A-Z]{1,8}>\s{0,60}(\d\d?[-/.]\d\d?[-/.]\d{4})/gi;
const PERIOD_END = /<DT(?:END|SERVER)>\s{0,60}(\d{8})/gi;

/** Reads dates such as `23/04/2025`, which OFX forbids and some banks write. */
export class LocalDates {
  private readonly document: string;
  private readonly chosen: DateOrder | undefined;
  private shown: Set<DateOrder> | undefined;

  /** `chosen` settles only what the document leaves open. */
  constructor(document: string, chosen: DateOrder | undefined) {
    this.document = document;
    this.chosen = chosen === "ymd" ? undefined : chosen;
  }

  read(text: string, line: number): Day | undefined {
    const days = readings(text);
    if (!days.dmy || !days.mdy || days.dmy === days.mdy) return days.dmy ?? days.mdy;
    this.shown ??= ordersShown(this.document);
    const [order] = this.shown.size === 1 ? this.shown : [this.chosen];
    if (order) return days[order];
    const reason = `the date ${quote(text)} may have its day or its month first. Say which with --date-order dmy or --date-order mdy.`;
    throw new FormatError("ambiguous-date-order", reason, { line });
  }
}

function readings(text: string): Partial<Record<DateOrder, Day>> {
  const [, first = 0, second = 0, year = 0] = LOCAL_DATE.exec(text)?.map(Number) ?? [];
  return { dmy: dayOf(year, second, first), mdy: dayOf(year, first, second) };
}

/** A date shows the order if it exists in only one, or else if it is the statement's last day in only one. */
function ordersShown(document: string): Set<DateOrder> {
  const dates = Array.from(document.matchAll(LOCAL_DATE_LEAF), ([, text = ""]) => readings(text));
  const ends = new Set(Array.from(document.matchAll(PERIOD_END), ([, digits]) => digits));
  const shownBy = (fits: (day: Day | undefined) => boolean): Set<DateOrder> =>
    new Set(dates.filter(({ dmy, mdy }) => fits(dmy) !== fits(mdy)).map(({ dmy }) => (fits(dmy) ? "dmy" : "mdy")));
  const certain = shownBy((day) => day !== undefined);
  return certain.size > 0 ? certain : shownBy((day) => day !== undefined && ends.has(compactDay(day)));
}
