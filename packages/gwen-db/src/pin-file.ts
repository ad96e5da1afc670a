import { readFileSync } from "node:fs";
import { decodeText, isFormatError, messageOf, SetupError } from "@banking-tool/sdk";
import { unescapeText } from "./escapes.ts";
import { parseGwenDb } from "./parse.ts";

/** The entries of an AqBanking PIN file, by their unescaped names. */
export function readPinFile(file: string): Map<string, string> {
  try {
    const { variables } = parseGwenDb(decodeText(readFileSync(file)));
    return new Map([...variables.values()].map(({ name, values }) => [unescapeText(name), values[0] ?? ""]));
  } catch (error) {
    // The parser's own message may quote the line, and with it a password.
    const reason = isFormatError(error) ? `line ${error.line} is not like NAME = "password".` : messageOf(error);
    throw new SetupError("bad-pin-file", `The PIN file ${file} cannot be read: ${reason}`);
  }
}
