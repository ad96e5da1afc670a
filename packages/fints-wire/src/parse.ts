import { Buffer } from "node:buffer";
import { FormatError, LIMITS } from "@banking-tool/sdk";
import { type Field, Segment } from "./segment.ts";

/** A page of 9,999 card rows, the longest that banks send, has a quarter of this. */
const MAX_FIELDS = 1_000_000;

const END_OF_SEGMENT = 0x27;
const END_OF_ELEMENT = 0x2b;
const END_OF_FIELD = 0x3a;
const ESCAPE = 0x3f;
const BINARY_MARK = 0x40;
const BINARY_HEAD = /^@(\d{1,10})@/;
const HEADER = /^([A-Z][A-Z\d]{3,5}):(\d{1,4}):(\d{1,3})(?::(\d{0,4}))?$/;

/** Splits bytes into segments. Errors give a position and never quote the input, which may hold a PIN. */
export function parseSegments(bytes: Uint8Array): Segment[] {
  const scanner = new Scanner(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const segments: Segment[] = [];
  while (scanner.skipLineEnds()) segments.push(scanner.segment());
  return segments;
}

class Scanner {
  readonly #bytes: Buffer;
  #position = 0;
  #fields = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  /** Returns whether anything follows them. */
  skipLineEnds(): boolean {
    while (this.#bytes[this.#position] === 0x0d || this.#bytes[this.#position] === 0x0a) this.#position++;
    return this.#position < this.#bytes.length;
  }

  segment(): Segment {
    const start = this.#position;
    const head = this.#element();
    const header = head.length <= 4 && head.every((field) => typeof field === "string") && HEADER.exec(head.join(":"));
    if (!header) throw malformed("a segment has no valid header", start);
    const elements: Field[][] = [];
    while (this.#bytes[this.#position++] === END_OF_ELEMENT) elements.push(this.#element());
    const [, type = "", number, version, reference] = header;
    return new Segment(type, Number(number), Number(version), reference ? Number(reference) : undefined, elements);
  }

  /** Stops on the separator that ends the element. */
  #element(): Field[] {
    const fields = [this.#field()];
    while (this.#bytes[this.#position] === END_OF_FIELD) {
      this.#position++;
      fields.push(this.#field());
    }
    return fields;
  }

  #field(): Field {
    if (++this.#fields > MAX_FIELDS) throw new FormatError("limit-exceeded", `it has more than ${MAX_FIELDS} fields`);
    return this.#binary() ?? this.#text();
  }

  #binary(): Uint8Array | undefined {
    const start = this.#position;
    if (this.#bytes[start] !== BINARY_MARK) return undefined;
    const head = BINARY_HEAD.exec(this.#bytes.toString("latin1", start, start + 12));
    if (!head) return undefined;
    const from = start + head[0].length;
    this.#position = from + Number(head[1]);
    if (this.#position >= this.#bytes.length) throw cutOff();
    if (!isSeparator(this.#bytes[this.#position])) throw malformed("a binary field has the wrong length", start);
    return this.#bytes.subarray(from, this.#position);
  }

  #text(): string {
    const bytes = this.#bytes;
    const start = this.#position;
    let end = start;
    let isEscaped = false;
    while (!isSeparator(bytes[end])) {
      if (end >= bytes.length) throw cutOff();
      if (end - start >= LIMITS.fieldLength) {
        throw new FormatError("limit-exceeded", `a field is longer than ${LIMITS.fieldLength} characters`);
      }
      isEscaped ||= bytes[end] === ESCAPE;
      end += bytes[end] === ESCAPE ? 2 : 1;
    }
    this.#position = end;
    const text = bytes.toString("latin1", start, end);
    // A question mark before any other character is one that the bank did not escape.
    return isEscaped ? text.replace(/\?(['+:@?])/g, "$1") : text;
  }
}

function isSeparator(byte: number | undefined): boolean {
  return byte === END_OF_FIELD || byte === END_OF_ELEMENT || byte === END_OF_SEGMENT;
}

function malformed(reason: string, position: number): FormatError {
  return new FormatError("bad-structure", `${reason}, at byte ${position}`);
}

function cutOff(): FormatError {
  return new FormatError("truncated", "it ends in the middle of a segment");
}
