import { escapeValue } from "./escaping.ts";
import { headerLines, isXmlVersion, type OfxHeader } from "./header.ts";

/** Children may come from a generator, and are then read as they are written. */
export type OfxChildren = Iterable<OfxNode | undefined | false>;

/** An element to be written. */
export interface OfxNode {
  name: string;
  content: string | OfxChildren;
}

export interface OfxWriteOptions extends OfxHeader {
  /** From 200 on, XML is written. */
  version: number;
  /** What the header declares; the caller encodes. By default `windows-1252` for 1.x and UTF-8 for 2.x. */
  charset?: string;
  /** Whether leaves of 1.x get end tags. By default not; in 2.x they always do. */
  closeLeaves?: boolean;
  /** By default CRLF. With none, a 1.x header still has CRLF between its fields. */
  lineEnd?: "\r\n" | "\n" | "";
}

/** A boolean is written as `Y` or `N`. A leaf with no value is left out. */
export function leaf(name: string, value: string | number | boolean | undefined): OfxNode {
  return { name, content: typeof value === "boolean" ? (value ? "Y" : "N") : String(value ?? "") };
}

/** An aggregate with nothing in it is left out. */
export function aggregate(name: string, children: OfxChildren): OfxNode {
  return { name, content: children };
}

/** The header and the root element, piece by piece. */
export function* streamOfx(root: OfxNode, options: OfxWriteOptions): Generator<string> {
  const isXml = isXmlVersion(options.version);
  const lineEnd = options.lineEnd ?? "\r\n";
  const headerEnd = isXml ? lineEnd : lineEnd || "\r\n";
  yield headerLines(options).join(headerEnd) + headerEnd;
  yield* pieces(root, { lineEnd, closeLeaves: isXml || options.closeLeaves === true });
}

/** The header and the root element as one text. */
export function writeOfx(root: OfxNode, options: OfxWriteOptions): string {
  return [...streamOfx(root, options)].join("");
}

interface Style {
  lineEnd: string;
  closeLeaves: boolean;
}

function* pieces({ name, content }: OfxNode, style: Style): Generator<string> {
  if (typeof content === "string") {
    yield leafText(name, content, style);
    return;
  }
  let startTag = `<${name}>${style.lineEnd}`;
  let text = "";
  for (const child of content) {
    if (!child) continue;
    if (typeof child.content === "string") {
      text += leafText(child.name, child.content, style);
      continue;
    }
    for (const piece of pieces(child, style)) {
      yield startTag + text + piece;
      startTag = text = "";
    }
  }
  if (text || !startTag) yield `${startTag}${text}</${name}>${style.lineEnd}`;
}

function leafText(name: string, value: string, style: Style): string {
  const text = escapeValue(value);
  if (text.trim() === "") return "";
  return `<${name}>${text}${style.closeLeaves ? `</${name}>` : ""}${style.lineEnd}`;
}
