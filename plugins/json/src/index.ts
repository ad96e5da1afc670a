import { API_VERSION, type FileHead, type Plugin } from "@banking-tool/sdk";

export type { BalanceJson, TransactionJson } from "./shapes.ts";
export { balanceJson, terminalSafeJson, transactionJson } from "./shapes.ts";

function detect({ text }: FileHead): number {
  const isContext = /^\s*\{\s*"/.test(text) && /"accounts"\s*:\s*\[/.test(text);
  const isListing = /^\s*\[\s*(?:\]\s*$|\{)/.test(text) && (!text.includes("{") || /"amount"\s*:/.test(text));
  return isContext || isListing ? 0.96 : 0;
}

const plugin: Plugin = {
  name: "json",
  apiVersion: API_VERSION,
  importers: [
    {
      name: "json",
      description: "Our own JSON: a context, or a listing of transactions",
      detect,
      import: async (input, context) => (await import("./read.ts")).readJson(input, context),
    },
  ],
  exporters: [
    {
      name: "json",
      description: "The whole context as JSON",
      marksCorrections: true,
      export: async (context) => (await import("./write.ts")).writeContext(context),
    },
  ],
};

export default plugin;
