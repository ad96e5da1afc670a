import { dayField, type FieldSource, type Group, type Money, moneyField } from "@banking-tool/gwen-db";
import type { Amount, Day } from "@banking-tool/sdk";
import { FormatError, isFormatError, LIMITS, quote } from "@banking-tool/sdk";

// What AqBanking 5 called these fields.
const OLD_NAMES = new Map([
  ["firstdate", "firstexecutiondate"],
  ["lastdate", "lastexecutiondate"],
  ["nextdate", "nextexecutiondate"],
  ["unitpricevalue", "unitprice"],
  ["commissionvalue", "commission"],
  ["mandateid", "mandatereference"],
  ["creditorschemeid", "creditoridentifier"],
]);

/** A group's variables as typed values, in the layout of AqBanking 6 or before. An absent group has none. */
export class Fields {
  readonly #group: Group | undefined;

  constructor(group: Group | undefined) {
    this.#group = group;
  }

  readonly text: FieldSource = (name) => {
    const key = name.toLowerCase();
    const text = this.#lookUp(key) ?? this.#lookUp(OLD_NAMES.get(key));
    if (text === undefined || text.length <= LIMITS.fieldLength) return text || undefined;
    throw new FormatError("limit-exceeded", `${name} is longer than ${LIMITS.fieldLength} characters`);
  };

  day(name: string): Day | undefined {
    return dayField(this.text, name);
  }

  money(name: string): Money | undefined {
    return moneyField(this.text, name);
  }

  amount(name: string): Amount | undefined {
    return this.money(name)?.amount;
  }

  integer(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^-?\d{1,11}$/.test(text)) return Number(text);
    throw new FormatError("bad-field", `${name} must be a whole number, not ${quote(text)}`);
  }

  flag(name: string): boolean | undefined {
    const value = this.integer(name);
    return value === undefined ? undefined : value !== 0;
  }

  list(name: string): string[] | undefined {
    return this.#group?.variables.get(name.toLowerCase())?.values;
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    const choice = choices.find((known) => known === text?.toLowerCase());
    if (text === undefined || choice) return choice;
    throw new FormatError("bad-field", `${name} must be one of ${choices.join(", ")}, not ${quote(text)}`);
  }

  #lookUp(key: string | undefined): string | undefined {
    if (!this.#group || !key) return undefined;
    const values = this.#group.variables.get(key)?.values;
    if (values) return values.join(key === "remotename" ? " " : "\n");
    const nested = this.#group.children.find((child) => child.name === key);
    return nested && (oldValue(nested) ?? timestampDay(nested));
  }
}

function oldValue(group: Group): string | undefined {
  const value = group.text("value");
  const currency = group.text("currency");
  return value && currency && !value.includes(":") ? `${value}:${currency}` : value;
}

function timestampDay(group: Group): string | undefined {
  const parts = ["year", "month", "day"].flatMap((name) => group.text(`date/${name}`) ?? []);
  return parts.length === 0 ? undefined : parts.map((part) => part.padStart(2, "0")).join("-");
}

export function required<Value>(value: Value | undefined, name: string): Value {
  if (value === undefined) throw new FormatError("bad-field", `${name} is missing`);
  return value;
}

/** Reads a group's fields, and gives any error the group's line. */
export function readGroup<Value>(group: Group, read: (fields: Fields, group: Group) => Value): Value {
  try {
    return read(new Fields(group), group);
  } catch (error) {
    throw isFormatError(error) ? error.at({ line: group.line }) : error;
  }
}

/** The same values, without the keys of those that are unknown. */
export function known<Values extends object>(values: Values): Partial<Values> {
  const found: Partial<Values> = {};
  for (const key in values) if (values[key] !== undefined) found[key] = values[key];
  return found;
}
