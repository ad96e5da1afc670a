import { API_VERSION, type Exporter, type FileHead, type Importer, type Plugin } from "@banking-tool/sdk";

const HEADING = /^[ \t]*![ \t]*(type[ \t:]|account[ \t]*$|option[ \t]*:)/im;
const RECORD_LINES = [/^D ?\d/im, /^[TU][-+ ]?[\d.,]+ *$/im, /^\^ *$/m];

function detect({ text }: FileHead): number {
  // Another format may have such a line within a text of its own, so the place counts.
  const heading = text.search(HEADING);
  if (heading >= 0 && text.slice(0, heading).trim() === "") return 1;
  return heading >= 0 || RECORD_LINES.every((pattern) => pattern.test(text)) ? 0.65 : 0;
}

const importer: Importer = {
  name: "qif",
  description: "Quicken Interchange Format",
  detect,
  import: async (input, context) => (await import("./import.ts")).importQif(input, context),
};

const exporter: Exporter = {
  name: "qif",
  description: "Quicken Interchange Format",
  export: async (context, options) => (await import("./export.ts")).exportQif(context, options),
};

export default { name: "qif", apiVersion: API_VERSION, importers: [importer], exporters: [exporter] } satisfies Plugin;
