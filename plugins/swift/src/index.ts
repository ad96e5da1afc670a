import { API_VERSION, type FileHead, type Plugin } from "@banking-tool/sdk";
import { PROFILES } from "./profiles.ts";

const HEADER_FIELD = /(?:^|\{4:|@@)[^\n!-~]{0,16}:(?:20|25P?):/im;
const BODY_FIELD = /(?:^|@@)[^\n!-~]{0,16}:(?:6[02][FM]|61|34F|13D):/im;
// Room for a bank's envelope. Further down, the fields could be a quotation in another format's text.
const ENVELOPE_LENGTH = 1000;

function detect({ text }: FileHead): number {
  const start = text.search(HEADER_FIELD);
  if (start === -1 || !BODY_FIELD.test(text)) return 0;
  return start < ENVELOPE_LENGTH ? 0.92 : 0.25;
}

const plugin: Plugin = {
  name: "swift",
  apiVersion: API_VERSION,
  importers: [
    {
      name: "mt940",
      aliases: ["swift", "mt942"],
      description: "SWIFT MT940 statements and MT942 interim reports",
      detect,
      import: async (input, context) => (await import("./read/statements.ts")).readStatements(input, context),
      profiles: async () => PROFILES.map((name) => ({ name })),
    },
  ],
  exporters: [
    {
      name: "mt940",
      aliases: ["swift"],
      description: "SWIFT MT940, with German structured text",
      export: async (context, options) => (await import("./write/statements.ts")).writeStatements(context, options),
    },
  ],
};

export default plugin;
