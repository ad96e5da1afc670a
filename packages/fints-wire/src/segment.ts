import { Buffer } from "node:buffer";

/** Text, or the bytes of a binary field. */
export type Field = string | Uint8Array;

/** An element to be written: one field or a group. A boolean becomes `J` or `N`. */
export type Element = Value | readonly Value[];
type Value = Field | number | boolean | undefined;

/** A segment to be written. It gets its number from its place in the message. */
export interface Draft {
  type: string;
  version: number;
  elements: readonly Element[];
  /** In a reply: the number of the segment that it answers. */
  reference?: number;
}

export function draft(type: string, version: number, ...elements: Element[]): Draft {
  return { type, version, elements };
}

/** A segment as it was read. Elements and fields count from 1, as in the specification, and the header is not counted. */
export class Segment {
  constructor(
    readonly type: string,
    readonly number: number,
    readonly version: number,
    readonly reference: number | undefined,
    readonly elements: readonly (readonly Field[])[],
  ) {}

  /** Undefined for a field that is empty or left out. */
  text(element: number, field = 1): string | undefined {
    return asText(this.elements[element - 1]?.[field - 1] ?? "") || undefined;
  }

  bytes(element: number): Uint8Array | undefined {
    return this.binaries(element)[0];
  }

  /** The fields of an element that are not empty, as bytes. */
  binaries(element: number): Uint8Array[] {
    return (this.elements[element - 1] ?? [])
      .filter((field) => field.length > 0)
      .map((field) => (typeof field === "string" ? Buffer.from(field, "latin1") : field));
  }

  /** An element's fields, the empty ones too. */
  group(element: number): string[] {
    return (this.elements[element - 1] ?? []).map(asText);
  }

  /** The elements from this one to the last, without those that are empty. */
  groupsFrom(element: number): string[][] {
    return this.elements
      .slice(element - 1)
      .filter((fields) => fields.some((field) => field.length > 0))
      .map((fields) => fields.map(asText));
  }
}

function asText(field: Field): string {
  return typeof field === "string"
    ? field
    : Buffer.from(field.buffer, field.byteOffset, field.length).toString("latin1");
}
