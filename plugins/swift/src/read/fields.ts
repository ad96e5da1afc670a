import { FormatError, LIMITS } from "@banking-tool/sdk";

export interface Field {
  /** Such as `61` or `60F`. */
  tag: string;
  /** Up to the next field, with its line feeds. */
  value: string;
  line: number;
}

// Banks that wrap a whole statement like one text may break a line right after the colon of a tag.
const TAG = /(?:^|\n|\{4:(?=:20:))[^\n!-~]{0,16}:\n?(2[01]|25P?|28C?|13D?|34F|6[02][FM]?|6[145]|86|90[CD]|NS):/gi;

/** Fields below 60 head a message. */
export function isHeader(tag: string): boolean {
  return tag < "60";
}

/** The fields of all messages, in order. What stands before the first, such as an envelope, is passed over. */
export function* splitFields(text: string): Generator<Field> {
  const tags = new RegExp(TAG);
  let field: Field | undefined;
  let start = 0;
  let line = 1;
  let lineEnd = text.indexOf("\n");
  for (let match = tags.exec(text); match; match = tags.exec(text)) {
    const tag = match[1]?.toUpperCase() ?? "";
    if (field?.tag === "86" && isHeader(tag) && !headsMessage(text, tags.lastIndex)) continue;
    if (field) yield filled(field, text.slice(start, match.index));
    start = tags.lastIndex;
    for (; lineEnd !== -1 && lineEnd < start; lineEnd = text.indexOf("\n", lineEnd + 1)) line++;
    field = { tag, value: "", line };
  }
  if (field) yield filled(field, text.slice(start));
}

/** A wrapped time of day can look like `:20:`. A real header field has another, or the opening balance, after it. */
function headsMessage(text: string, from: number): boolean {
  TAG.lastIndex = from;
  const next = TAG.exec(text)?.[1];
  return next === undefined || next < "61";
}

function filled(field: Field, value: string): Field {
  if (value.length > LIMITS.fieldLength) {
    const reason = `the field :${field.tag}: is longer than ${LIMITS.fieldLength} characters`;
    throw new FormatError("limit-exceeded", reason, { line: field.line });
  }
  field.value = value;
  return field;
}

export function firstLine(value: string): string {
  const end = value.indexOf("\n");
  return (end === -1 ? value : value.slice(0, end)).trim();
}
