import { Buffer } from "node:buffer";
import { UsageError } from "@banking-tool/sdk";
import type { Draft, Element } from "./segment.ts";

/** Writes segments, numbered from `first`. */
export function writeSegments(drafts: readonly Draft[], first: number): Uint8Array {
  return Buffer.from(drafts.map((segment, index) => writeSegment(segment, first + index)).join(""), "latin1");
}

export function escapeText(text: string): string {
  return text.replace(/['+:@?]/g, "?$&");
}

function writeSegment({ type, version, reference, elements }: Draft, number: number): string {
  const header = [type, number, version, reference];
  return `${joinFilled([header, ...elements].map(writeElement), "+")}'`;
}

function writeElement(element: Element): string {
  if (Array.isArray(element)) return joinFilled(element.map(writeElement), ":");
  if (element instanceof Uint8Array) return `@${element.length}@${Buffer.from(element).toString("latin1")}`;
  if (typeof element === "boolean") return element ? "J" : "N";
  const text = String(element ?? "");
  // Encoding would change such a character silently, and it may be one of a PIN.
  if (/[^\0-\xff]/.test(text)) {
    throw new UsageError("bad-character", "FinTS cannot carry a character outside Latin-1, such as the euro sign.");
  }
  return escapeText(text);
}

/** Empty parts at the end are left out. */
function joinFilled(parts: readonly string[], separator: string): string {
  return parts.slice(0, parts.findLastIndex(Boolean) + 1).join(separator);
}
