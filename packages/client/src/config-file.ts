import { existsSync, readFileSync } from "node:fs";
import { decodeUtf8, isFormatError, messageOf, quote, SetupError, saveFile, UsageError } from "@banking-tool/sdk";
import { fields, listOf, readYaml, text, textAs } from "@banking-tool/yaml";
import * as v from "valibot";

const currencyCode = (value: string): string | undefined =>
  /^[a-z]{3}$/i.test(value) ? value.toUpperCase() : undefined;
const seconds = textAs((value) => (/^[1-9]\d{0,5}$/.test(value) ? Number(value) : undefined), "a whole number above 0");

const CONFIG = fields({
  plugins: v.optional(listOf(text), []),
  currency: v.optional(textAs(currencyCode, "a currency code like EUR")),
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

/** Sets `currency` and returns its code. All else stays as it was typed. */
export async function saveCurrency(file: string, typed: string): Promise<string> {
  const currency = currencyCode(typed.trim());
  if (!currency) throw new UsageError("bad-currency", `${quote(typed)} is no currency code. Write it like EUR.`);
  const before = existsSync(file) ? decodeUtf8(readFileSync(file), file) : "";
  const lineEnd = before.includes("\r\n") ? "\r\n" : "\n";
  const setting = /^currency *: *[^\s#]*/m;
  const after = setting.test(before)
    ? before.replace(setting, `currency: ${currency}`)
    : `${before}${/(^|\n)$/.test(before) ? "" : lineEnd}currency: ${currency}${lineEnd}`;
  readYaml(after, CONFIG, { file, code: "bad-config" });
  await saveFile(file, after);
  return currency;
}
