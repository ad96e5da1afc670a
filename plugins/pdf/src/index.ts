import { API_VERSION, type FileHead, type Plugin } from "@banking-tool/sdk";

/** Viewers allow a little junk before the mark, but an archive may hold a PDF unpacked. */
function detect({ bytes }: FileHead): number {
  const at = String.fromCharCode(...bytes.subarray(0, 1024)).search(/%PDF-\d/);
  return at === -1 ? 0 : at === 0 ? 1 : 0.1;
}

const plugin: Plugin = {
  name: "pdf",
  apiVersion: API_VERSION,
  importers: [
    {
      name: "pdf",
      description: "PDF statements in any bank's layout, proved by their own balances",
      detect,
      import: async (input, context) => (await import("./import.ts")).importPdf(input, context),
    },
  ],
};

export default plugin;
