import { decodeText, FormatError, LIMITS } from "@banking-tool/sdk";
import { XMLParser, XMLValidator } from "fast-xml-parser";

/** An element of one of the small SEPA documents that come within segments. */
export class XmlElement {
  readonly #node: unknown;

  private constructor(node: unknown) {
    this.#node = node;
  }

  /** The element within `Document`. */
  static parse(bytes: Uint8Array): XmlElement {
    const text = decodeText(bytes).trim();
    const parser = new XMLParser({
      parseTagValue: false,
      ignoreAttributes: false,
      removeNSPrefix: true,
      htmlEntities: true,
      maxNestedTags: LIMITS.nesting,
    });
    try {
      if (text.includes("<!DOCTYPE") || XMLValidator.validate(text) !== true) throw new SyntaxError();
      return new XmlElement(parser.parse(text).Document);
    } catch {
      throw new FormatError("bad-structure", "a SEPA document in it is not well-formed XML");
    }
  }

  /** Every element at a path such as `PmtInf/CdtTrfTxInf`. */
  all(path: string): XmlElement[] {
    const children = (node: unknown, name: string): unknown =>
      node && typeof node === "object" && Object.hasOwn(node, name) ? (node as Record<string, unknown>)[name] : [];
    const nodes = path
      .split("/")
      .reduce((parents, name) => parents.flatMap((node) => children(node, name)), [this.#node]);
    return nodes.map((node) => new XmlElement(node));
  }

  texts(path: string): string[] {
    return this.all(path).flatMap((element) =>
      typeof element.#node === "string" ? element.#node || [] : element.texts("#text"),
    );
  }

  text(path: string): string | undefined {
    return this.texts(path)[0];
  }
}
