import { Buffer } from "node:buffer";
import { XMLBuilder } from "fast-xml-parser";
import { isoName } from "./settings.ts";

/** An element's children in order. The builder leaves out those that are undefined. */
export type XmlNode = Record<string, unknown>;

export function isoDocument(format: string, content: XmlNode): Uint8Array {
  const document = {
    "?xml": { "@_version": "1.0", "@_encoding": "UTF-8" },
    Document: { "@_xmlns": isoName(format), ...content },
  };
  return Buffer.from(new XMLBuilder({ ignoreAttributes: false }).build(document));
}
