import { countIn, FormatError, heapGuard, type ImportInput, LIMITS, messageOf } from "@banking-tool/sdk";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import type { Element } from "../xml/element.ts";

/** A report is read whole, which takes some twenty times its size. This holds 100,000 payments' statuses. */
const LARGEST_MEGABYTES = 32;
const CHARACTER_BYTES = 20;
const TAG_BYTES = 400;
const DECLARED_CHARSET = /^\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.:-]+)/i;
const PROLOG = /<\?xml\s[^<>]{0,200}>|<!DOCTYPE[^<>[]{0,200}>/gi;
const BARE_AMPERSAND = /&(?!#?\w{1,32};)/g;
// Around everything, since some banks join several documents into one file.
const ROOT = "whole-file";

/** With `preserveOrder`: a tag's name with its children, or `#text` with a text. */
type ParsedNode = { [name: string]: ParsedNode[] | string };

/** The file as one tree. Throws a `FormatError` unless it is whole and well formed. */
export function readDocument(input: ImportInput): Element {
  if (input.bytes.length > LARGEST_MEGABYTES * 2 ** 20) {
    throw new FormatError("limit-exceeded", `a status report may have at most ${LARGEST_MEGABYTES} MB.`);
  }
  const text = input.text(DECLARED_CHARSET.exec(String.fromCharCode(...input.bytes.subarray(0, 200)))?.[1]);
  if (/<!ENTITY/i.test(text)) {
    const reason = "the DOCTYPE declares entities, which no bank's file needs. It is not read.";
    throw new FormatError("entities-refused", reason);
  }
  heapGuard()(text.length * CHARACTER_BYTES + countIn(text, "<") * TAG_BYTES);
  const body = text.replace(PROLOG, (prolog) => prolog.replace(/[^\n]/g, "")).replace(BARE_AMPERSAND, "&amp;");
  const xml = `<${ROOT}>${body}</${ROOT}>`;
  refuseDamage(xml);
  return toElement(ROOT, parse(xml), undefined);
}

/** The parser itself takes a file that is cut off. */
function refuseDamage(xml: string): void {
  const verdict = XMLValidator.validate(xml);
  if (verdict === true) return;
  const { msg, line } = verdict.err;
  if (msg.includes(ROOT)) throw new FormatError("truncated", "the file is cut off. Download it again.", { line });
  throw new FormatError("bad-xml", `the XML is damaged (${msg.slice(0, 120)}). Download the file again.`, { line });
}

function parse(xml: string): ParsedNode[] {
  const options = { preserveOrder: true, removeNSPrefix: true, parseTagValue: false, htmlEntities: true };
  try {
    return new XMLParser({ ...options, maxNestedTags: LIMITS.nesting }).parse(xml);
  } catch (error) {
    const code = /nested|limit/i.test(messageOf(error)) ? "limit-exceeded" : "bad-xml";
    throw new FormatError(code, `the XML cannot be read (${messageOf(error).slice(0, 120)}).`);
  }
}

function toElement(name: string, nodes: readonly ParsedNode[], parent: Element | undefined): Element {
  const element: Element = { name: name.toLowerCase(), line: 1, text: "", currency: undefined, parent, children: [] };
  for (const [tag, content] of nodes.flatMap(Object.entries<ParsedNode[] | string>)) {
    if (typeof content === "string") element.text += content;
    else if (Array.isArray(content)) element.children.push(toElement(tag, content, element));
  }
  if (element.text.length > LIMITS.fieldLength) {
    throw new FormatError("limit-exceeded", `a value is longer than ${LIMITS.fieldLength} characters`);
  }
  return element;
}
