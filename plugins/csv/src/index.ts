import { API_VERSION, type Plugin } from "@banking-tool/sdk";
import { sniffCsv, sniffXlsx } from "./sniff.ts";

const plugin: Plugin = {
  name: "csv",
  apiVersion: API_VERSION,
  importers: [
    {
      name: "csv",
      aliases: ["tsv"],
      description: "CSV and TSV in any bank's layout",
      detect: sniffCsv,
      import: async (input, context) => (await import("./import-csv.ts")).importCsv(input, context),
      profiles: async (folders) => (await import("@banking-tool/table")).listProfiles(folders),
    },
    {
      name: "xlsx",
      aliases: ["xls", "ods"],
      description: "Spreadsheets (XLSX, XLS, ODS, or HTML saved as XLS), read like CSV",
      detect: sniffXlsx,
      import: async (input, context) => (await import("./import-xlsx.ts")).importXlsx(input, context),
    },
  ],
  exporters: [
    {
      name: "csv",
      description: "CSV in AqBanking's default layout, or in that of a profile",
      export: async (context, options) => (await import("./export/export-csv.ts")).exportCsv(context, options),
    },
  ],
};

export default plugin;
