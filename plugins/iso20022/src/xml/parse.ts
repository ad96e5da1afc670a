import { type ErrorCode, FormatError, heapGuard, type ImportInput, isFormatError, LIMITS } from "@banking-tool/sdk";
import { SaxesParser, type SaxesTagPlain } from "saxes";
import type { Element } from "./element.ts";

/** Sees each element as it closes, and returns true to take it out of the tree, which so stays small. */
export type Consumer = (element: Element) => boolean;

/** How many elements the tree may hold at one time. A real entry has some hundreds. */
const MAX_ELEMENTS = 500_000;
const ELEMENT_BYTES = 250;
const DECLARED_CHARSET = /^\s*<\?xml[^>]{0,80}encoding\s*=\s*["']([\w.:-]+)/i;
// What saxes would refuse though it does no harm: a declaration that is misspelt or not first, as in documents joined
// into one file, a bare ampersand, and a control character. CDATA is matched to be passed over.
const BLEMISH = /<!\[CDATA\[.*?(?:\]\]>|$)|<\?xml\s[^<>]{0,200}>|&(?!#?\w{1,32};)|[^\t\n -\uFEFE\uFF00-\uFFFD]/gis;
const SEVERAL_ROOTS = /may contain only one root/;

/** Reads an XML file element by element. Throws a `FormatError` unless it is whole and well formed. */
export function parseXml(input: ImportInput, consume: Consumer): void {
  const declared = DECLARED_CHARSET.exec(String.fromCharCode(...input.bytes.subarray(0, 200)))?.[1];
  new TreeBuilder(consume).read(input.text(declared));
}

function mend(blemish: string): string {
  if (blemish === "&") return "&amp;";
  if (blemish.startsWith("<?")) return blemish.replace(/[^\n]/g, "");
  return blemish.length === 1 ? " " : blemish;
}

class TreeBuilder {
  private readonly parser = new SaxesParser();
  private current: Element | undefined;
  /** For each open element, the size of the tree before it. */
  private readonly sizes: number[] = [];
  private readonly checkHeap = heapGuard();
  private size = 0;
  private sinceLastTag = 0;
  private atEnd = false;

  constructor(private readonly consume: Consumer) {
    this.parser.on("opentag", (tag) => this.open(tag));
    this.parser.on("closetag", () => this.close());
    this.parser.on("text", (text) => this.addText(text));
    this.parser.on("cdata", (text) => this.addText(text));
    this.parser.on("doctype", (doctype) => this.checkDoctype(doctype));
    this.parser.on("error", (error) => this.checkError(error));
  }

  read(text: string): void {
    let done = 0;
    for (const { 0: blemish, index } of text.matchAll(BLEMISH)) {
      this.feed(text.slice(done, index));
      this.feed(mend(blemish));
      done = index + blemish.length;
    }
    this.feed(text.slice(done));
    this.atEnd = true;
    this.parser.close();
  }

  /** In pieces, because saxes gathers a text, comment or tag of any length before it reports it. */
  private feed(text: string): void {
    for (let start = 0; start < text.length; start += LIMITS.fieldLength) {
      const piece = text.slice(start, start + LIMITS.fieldLength);
      this.sinceLastTag += piece.length;
      this.parser.write(piece);
      if (this.sinceLastTag > LIMITS.lineLength) {
        this.overLimit(`a value, comment or tag is longer than ${LIMITS.lineLength} characters`);
      }
    }
  }

  private open({ name, attributes }: SaxesTagPlain): void {
    if (this.sizes.length >= LIMITS.nesting) this.overLimit(`elements are nested more than ${LIMITS.nesting} deep`);
    if (this.size >= MAX_ELEMENTS) this.overLimit(`one entry or header has more than ${MAX_ELEMENTS} elements`);
    this.checkHeap(ELEMENT_BYTES);
    const currency = attributes.Ccy ?? attributes.ccy ?? attributes.CCY;
    this.checkLength(name);
    this.checkLength(currency ?? "");
    this.sinceLastTag = 0;
    this.sizes.push(this.size++);
    this.current = {
      name: name.slice(name.indexOf(":") + 1).toLowerCase(),
      line: this.parser.line,
      text: "",
      currency: currency?.trim().toUpperCase(),
      parent: this.current,
      children: [],
    };
  }

  private close(): void {
    const element = this.current;
    if (!element) return;
    const sizeBefore = this.sizes.pop() ?? 0;
    element.text = element.text.trim();
    this.current = element.parent;
    if (this.offer(element) || !element.parent) this.size = sizeBefore;
    else element.parent.children.push(element);
  }

  private offer(element: Element): boolean {
    try {
      return this.consume(element);
    } catch (error) {
      throw isFormatError(error) ? error.at({ line: element.line }) : error;
    }
  }

  private addText(text: string): void {
    const element = this.current;
    if (!element || (element.text === "" && text.trim() === "")) return;
    element.text += text;
    this.checkLength(element.text);
  }

  private checkLength(text: string): void {
    if (text.length > LIMITS.fieldLength) this.overLimit(`a value is longer than ${LIMITS.fieldLength} characters`);
  }

  private checkDoctype(doctype: string): void {
    if (!/<!ENTITY/i.test(doctype)) return;
    throw this.error("entities-refused", "the DOCTYPE declares entities, which no bank's file needs. It is not read.");
  }

  private checkError({ message }: Error): void {
    if (SEVERAL_ROOTS.test(message)) return;
    if (this.atEnd) throw this.error("truncated", "the file is cut off before its end. Download it again.");
    const reason = message.replace(/^\d+:\d+: /, "").replace(/\.$/, "");
    throw this.error("bad-xml", `the XML is damaged (${reason.slice(0, 120)}). Download the file again.`);
  }

  private overLimit(reason: string): never {
    throw this.error("limit-exceeded", reason);
  }

  private error(code: ErrorCode, reason: string): FormatError {
    return new FormatError(code, reason, { line: this.parser.line });
  }
}
