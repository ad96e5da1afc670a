import { readFileSync } from "node:fs";
import { decodeUtf8, isFormatError, messageOf, SetupError } from "@banking-tool/sdk";
import { fields, listOf, readYaml, text, textAs } from "@banking-tool/yaml";
import * as v from "valibot";

const seconds = textAs((value) => (/^[1-9]\d{0,5}$/.test(value) ? Number(value) : undefined), "a whole number above 0");

const CONFIG = fields({
  plugins: v.optional(listOf(text), []),
  afterSync: v.optional(text),
  machine: v.optional(text),
  leaseSeconds: v.optional(seconds),
  pluginTimeoutSeconds: v.optional(seconds),
});

export function readConfigFile(file: string): v.InferOutput<typeof CONFIG> {
  try {
    return readYaml(decodeUtf8(readFileSync(file), file), CONFIG, { file, code: "bad-config" }).value;
  } catch (error) {
    const reason = isFormatError(error) ? error.message : `${file}: ${messageOf(error)}`;
    throw new SetupError("bad-config", `The settings cannot be used. ${reason}`);
  }
}
