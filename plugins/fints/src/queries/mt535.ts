import { readAmount } from "@banking-tool/fints-wire";
import {
  type Amount,
  type Day,
  FormatError,
  type Holding,
  multiplyAmounts,
  negateAmount,
  oneLine,
  parseAmount,
  type Security,
  toDay,
} from "@banking-tool/sdk";

export interface Portfolio {
  holdings: Holding[];
  securities: Security[];
}

interface Field {
  tag: string;
  value: string;
}

/** Reads SWIFT statements of holdings. */
export function readMt535(text: string): Portfolio {
  const portfolio: Portfolio = { holdings: [], securities: [] };
  const blocks: string[] = [];
  let position: Field[] = [];
  let date: Day | undefined;
  let hasHead = false;
  for (const field of splitFields(text)) {
    if (field.tag === "16R") blocks.push(field.value);
    else if (field.tag === "16S") {
      if (blocks.pop() !== field.value) throw new FormatError("bad-structure", "its blocks are not in order");
      hasHead ||= field.value === "GENL";
      if (field.value !== "FIN") continue;
      addPosition(portfolio, position, date);
      position = [];
    } else if (blocks.at(-1) === "FIN") position.push(field);
    else if (blocks.at(-1) === "GENL") date = dayIn([field], "STAT") ?? date;
  }
  if (!hasHead || blocks.length > 0) throw new FormatError("truncated", "it is no whole statement of holdings");
  return portfolio;
}

/** Old online services have `@@` for line ends. */
function splitFields(text: string): Field[] {
  const parts = `\n${text.replaceAll("@@", "\n")}`.split(/\n:(\d\d[A-Z]):/);
  return parts.flatMap((tag, index) => {
    const lines = index % 2 === 1 ? parts[index + 1]?.split("\n").map((line) => line.trim()) : undefined;
    return lines ? { tag, value: lines.filter((line) => line && line !== "-").join("\n") } : [];
  });
}

function match(fields: readonly Field[], tag: RegExp, value: RegExp): string[] {
  return fields.flatMap((field) => (tag.test(field.tag) && value.exec(field.value)?.slice(1)) || []);
}

function dayIn(fields: readonly Field[], qualifier: string): Day | undefined {
  return toDay(match(fields, /^98[AC]/, new RegExp(`^:${qualifier}//(\\d{8})`))[0] ?? "");
}

/** A leading `N` makes a figure negative. */
function signed(sign: string | undefined, figure: string | undefined): Amount {
  return sign ? negateAmount(readAmount(figure)) : readAmount(figure);
}

function addPosition(
  { holdings, securities }: Portfolio,
  fields: readonly Field[],
  statementDay: Day | undefined,
): void {
  const lines = fields.find(({ tag }) => tag === "35B")?.value.split("\n") ?? [];
  const isin = /^ISIN ([A-Z\d]{12})/.exec(lines[0] ?? "")?.[1];
  const wkn = lines.flatMap((line) => /^\/DE\/(\w{6})/.exec(line)?.[1] ?? [])[0];
  const name = oneLine(lines.filter((line) => !/^(ISIN |\/[A-Z]{2}\/)/.test(line)).join(" ")) || undefined;
  const [unitSign, units] = match(fields, /^93B/, /^:AGGR\/\w*\/(?:UNIT|FAMT)\/(N?)(.+)$/);
  const id = isin ?? wkn;
  if (!units || !(id ?? name)) throw new FormatError("bad-structure", "a holding has no name or no quantity");

  const [priceCurrency, perUnit] = match(fields, /^90B/, /^:\w{4}\/\/ACTU\/([A-Z]{3})(.+)$/);
  // A bond's price is a percentage of its face amount, which stands for its units.
  const [percent] = match(fields, /^90A/, /^:\w{4}\/\/PRCT\/(.+)$/);
  const unitPrice = perUnit
    ? readAmount(perUnit)
    : percent && multiplyAmounts(readAmount(percent), parseAmount("0.01"));
  const [valueSign, valueCurrency, value] = match(fields, /^19A/, /^:HOLD\/\/(N?)([A-Z]{3})(\d.*)$/);
  const currency = valueCurrency ?? priceCurrency;
  const priceDate = dayIn(fields, "PRIC") ?? statementDay;
  holdings.push({
    securityId: id,
    name,
    units: signed(unitSign, units),
    unitPrice: ((priceCurrency ?? currency) === currency && unitPrice) || undefined,
    marketValue: value ? signed(valueSign, value) : undefined,
    currency,
    date: statementDay ?? priceDate,
  });
  if (id)
    securities.push({
      id,
      idType: isin ? "ISIN" : "WKN",
      name,
      unitPrice: unitPrice || undefined,
      currency: priceCurrency ?? currency,
      priceDate,
    });
}
