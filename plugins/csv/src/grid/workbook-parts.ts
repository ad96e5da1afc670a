import { crc32 } from "node:zlib";
import { decodeText, FormatError, isFormatError, LIMITS, messageOf } from "@banking-tool/sdk";
import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";

export type Attributes = Record<string, string | undefined>;

/** Element names come without their prefix. */
interface XmlHandlers {
  open?(name: string, attributes: Attributes): void;
  close?(name: string, text: string): void;
}

const WANTED = /^xl\/(?:[^/]+\.xml|_rels\/workbook\.xml\.rels|worksheets\/[^/]+\.xml)$/i;
const CHUNK = 1 << 20;

/** The XML files inside a workbook. */
export class WorkbookParts {
  private readonly parts = new Map<string, Uint8Array>();

  constructor(bytes: Uint8Array) {
    const archive = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (const [name, content] of Object.entries(unpack(bytes))) {
      // fflate neither checks a member's checksum nor hands it out, but a sound one stands in the archive.
      const checksum = Buffer.alloc(4);
      checksum.writeUInt32LE(crc32(content));
      if (archive.lastIndexOf(checksum) === -1) throw damaged(`${name} has a wrong checksum`);
      this.parts.set(name.toLowerCase(), content);
    }
  }

  /** Passes a part's elements to the handlers, one by one. False if the workbook lacks the part. */
  scan(path: string, handlers: XmlHandlers): boolean {
    const part = this.parts.get(path.toLowerCase());
    if (!part) return false;
    try {
      scanXml(part, handlers);
    } catch (error) {
      throw isFormatError(error) ? error : damaged(`${path}: ${messageOf(error)}`);
    }
    return true;
  }
}

export function damaged(detail: string): FormatError {
  return new FormatError("bad-workbook", `the workbook is damaged or cut off (${detail}). Download it again.`);
}

export function cellTooLong(): FormatError {
  return new FormatError("limit-exceeded", `a cell has more than ${LIMITS.fieldLength} characters`);
}

function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  try {
    // Sizes are summed before anything is unpacked; fflate never gives more than a member declares.
    let total = 0;
    unzipSync(bytes, {
      filter({ size, originalSize }) {
        total += Math.max(size, originalSize);
        if (total <= LIMITS.unpackedBytes) return false;
        const reason = `unpacked, the workbook is larger than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB.`;
        throw new FormatError("limit-exceeded", reason);
      },
    });
    return unzipSync(bytes, { filter: ({ name }) => WANTED.test(name) });
  } catch (error) {
    throw isFormatError(error) ? error : damaged(messageOf(error));
  }
}

function scanXml(bytes: Uint8Array, handlers: XmlHandlers): void {
  const parser = new SaxesParser();
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let depth = 0;
  let lastTagAt = 0;
  let text = "";
  const addText = (more: string): void => {
    text += more;
    if (text.length > LIMITS.fieldLength) throw cellTooLong();
  };
  parser.on("doctype", () => {
    throw new FormatError("entities-refused", "the workbook has a DOCTYPE, which no spreadsheet writes.");
  });
  parser.on("opentag", (tag) => {
    if (++depth > LIMITS.nesting) throw new FormatError("limit-exceeded", "the workbook's XML is nested too deeply");
    text = "";
    handlers.open?.(local(tag.name), tag.attributes);
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("closetag", (tag) => {
    depth--;
    lastTagAt = parser.position;
    handlers.close?.(local(tag.name), text);
    text = "";
  });
  for (const chunk of chunksOf(bytes)) {
    parser.write(chunk);
    // The parser gathers a text or a tag whole before it reports it.
    if (parser.position - lastTagAt > LIMITS.lineLength) throw cellTooLong();
  }
  parser.close();
}

function* chunksOf(bytes: Uint8Array): Iterable<string> {
  if (bytes.length <= CHUNK) return yield decodeText(bytes);
  const decoder = new TextDecoder();
  for (let at = 0; at < bytes.length; at += CHUNK)
    yield decoder.decode(bytes.subarray(at, at + CHUNK), { stream: true });
}
