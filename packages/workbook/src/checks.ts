import { listMembers } from "@banking-tool/archive";
import { FormatError, isFormatError, LIMITS, messageOf, oneLine } from "@banking-tool/sdk";
import { SaxesParser } from "saxes";

// The spreadsheet library checks no checksum and no syntax: of a damaged file, it gives the rows that it can find.

const CHUNK = 2 ** 20;
const CELL_PARTS = /^(?:content\.xml|xl\/(?:sharedStrings|worksheets\/[^/]+)\.xml)$/i;

export function damaged(detail: string): FormatError {
  const short = oneLine(detail).slice(0, 80);
  return new FormatError("bad-workbook", `the workbook is damaged or cut off (${short}). Download it again.`);
}

export function tooLarge(): FormatError {
  const reason = `unpacked, the workbook is larger than the limit of ${LIMITS.unpackedBytes / 2 ** 20} MB.`;
  return new FormatError("limit-exceeded", reason);
}

/** For XLSX and ODS. */
export async function checkArchive(bytes: Uint8Array): Promise<void> {
  try {
    const members = await listMembers(bytes);
    if (members.reduce((sum, { size }) => sum + size, 0) > LIMITS.unpackedBytes) throw tooLarge();
    for (const member of members) {
      const content = await member.unpack();
      if (CELL_PARTS.test(member.name)) checkXml(content);
    }
  } catch (error) {
    if (!isFormatError(error)) throw damaged(messageOf(error));
    throw error.code === "damaged-archive" ? damaged(error.reason.replace(/\. Download.*/, "")) : error;
  }
}

function checkXml(bytes: Uint8Array): void {
  const parser = new SaxesParser();
  let depth = 0;
  let lastTagAt = 0;
  parser.on("doctype", () => {
    throw new FormatError("entities-refused", "the workbook has a DOCTYPE, which no spreadsheet writes.");
  });
  parser.on("opentag", () => {
    if (++depth > LIMITS.nesting) throw new FormatError("limit-exceeded", "the workbook's XML is nested too deeply");
  });
  parser.on("closetag", () => {
    depth--;
    lastTagAt = parser.position;
  });
  const decoder = new TextDecoder();
  for (let at = 0; at < bytes.length; at += CHUNK) {
    parser.write(decoder.decode(bytes.subarray(at, at + CHUNK), { stream: true }));
    if (Math.min(at + CHUNK, parser.position) - lastTagAt > LIMITS.lineLength) {
      throw new FormatError("limit-exceeded", `a cell has more than ${LIMITS.fieldLength} characters`);
    }
  }
  parser.close();
}
