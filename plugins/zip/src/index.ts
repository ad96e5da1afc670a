import { API_VERSION, type FileHead, type Plugin } from "@banking-tool/sdk";

// A first file's header, or the end record of an empty archive.
const SIGNATURES = ["PK\x03\x04", "PK\x05\x06"];

/** Below XLSX, which is a ZIP file too. */
function detect({ bytes }: FileHead): number {
  return SIGNATURES.includes(String.fromCharCode(...bytes.subarray(0, 4))) ? 0.6 : 0;
}

const plugin: Plugin = {
  name: "zip",
  apiVersion: API_VERSION,
  importers: [
    {
      name: "zip",
      description: "ZIP archive of statements in any format",
      detect,
      import: async (input, context) => (await import("./read.ts")).readArchive(input, context),
    },
  ],
};

export default plugin;
