import { API_VERSION, type Exporter, type FileHead, type Importer, type Plugin } from "@banking-tool/sdk";
import { ofxProvider } from "./provider/definition.ts";

const STARTS_AS_OFX = /^\s*(OFXHEADER\s*:|(<\?xml[^>]*>\s*)?<(\?OFX|(\w+:)?OF[XC])\b)/i;
const ROOT = /<(\w{1,16}:)?OF[XC][\s>]/i;
const CONTENT = /<(\w{1,16}:)?(SONRS|STMTRS|STMTTRN)>/i;

function detect({ text }: FileHead): number {
  if (STARTS_AS_OFX.test(text)) return 1;
  // Some banks leave HTTP headers or a comment in front, but another format may merely quote the tags.
  return ROOT.test(text) && CONTENT.test(text) ? 0.7 : 0;
}

const importer: Importer = {
  name: "ofx",
  aliases: ["qfx", "qbo", "ofc"],
  description: "OFX 1 and 2, QFX and OFC statements",
  detect,
  import: async (input, context) => (await import("./read/import.ts")).importOfx(input, context),
};

const exporter: Exporter = {
  name: "ofx",
  description: "OFX 2, or OFX 1 with --ofx-version",
  marksCorrections: true,
  export: async (context, options) => (await import("./write/export.ts")).exportOfx(context, options),
};

export default {
  name: "ofx",
  apiVersion: API_VERSION,
  providers: [ofxProvider],
  importers: [importer],
  exporters: [exporter],
} satisfies Plugin;
