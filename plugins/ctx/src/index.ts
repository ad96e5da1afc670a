import { API_VERSION, type FileHead, type Plugin } from "@banking-tool/sdk";

const LIST = /^[ \t]*(?:accountInfoList|securityList|messageList)[ \t]*\{/im;

/** Further down, the line could be a quotation in another format's text. */
function detect({ text }: FileHead): number {
  const start = text.search(LIST);
  if (start === -1) return 0;
  return text.slice(0, start).replace(/#.*/g, "").trim() === "" ? 0.97 : 0.2;
}

const plugin: Plugin = {
  name: "ctx",
  apiVersion: API_VERSION,
  importers: [
    {
      name: "ctx",
      aliases: ["ctxfile"],
      description: "AqBanking context, also from before version 6",
      detect,
      import: async (input, context) => (await import("./read/context.ts")).readContext(input, context),
    },
  ],
  exporters: [
    {
      name: "ctx",
      aliases: ["ctxfile"],
      description: "AqBanking context",
      marksCorrections: true,
      export: async (context) => (await import("./write/context.ts")).writeContext(context),
    },
    {
      name: "balances",
      description: "The classic list of balances, in 13 columns",
      export: async (context) => (await import("./list/balances.ts")).listBalances(context),
    },
    {
      name: "template",
      description: "Transactions, balances or accounts through an AqBanking 6 template",
      export: async (context, options) => (await import("./list/templates.ts")).listByTemplate(context, options),
    },
  ],
};

export default plugin;
