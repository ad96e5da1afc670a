import { API_VERSION, appendContext, type Exporter, type Importer, type Plugin } from "@banking-tool/sdk";

const STATEMENT = /<(?:[\w.-]{1,64}:)?BkToCstmr(?:Stmt|AcctRpt|DbtCdtNtfctn)/i;
const STATUS_REPORT = /<(?:[\w.-]{1,64}:)?(?:CstmrPmtStsRpt|pain\.002\.)/i;

/** Text that only quotes a tag, as a CSV row may, is not XML. */
function isXmlWith(root: RegExp, text: string): boolean {
  return text.trimStart().startsWith("<") && root.test(text);
}

const camtImporter: Importer = {
  name: "camt",
  aliases: ["camt052", "camt053", "camt054", "camt.052", "camt.053", "camt.054", "xml"],
  description: "ISO 20022 reports, statements and notifications (camt.052, camt.053, camt.054)",
  detect: ({ text }) => (isXmlWith(STATEMENT, text) ? 1 : 0),
  async import(input, context): Promise<void> {
    // AqBanking's importer `xml` has profiles for OFX too. Its CAMT profiles only name a version, as the file does.
    if (/^ofx[12]$/i.test(input.options.profile ?? "") && !STATEMENT.test(input.text())) {
      return appendContext(context, await input.readMember({ name: "ofx", bytes: input.bytes }));
    }
    const { importCamt } = await import("./camt/import.ts");
    importCamt(input, context);
  },
};

const statusImporter: Importer = {
  name: "pain.002",
  aliases: ["pain002"],
  description: "ISO 20022 payment status reports: a bank's verdict on a payment file",
  detect: ({ text }) => (isXmlWith(STATUS_REPORT, text) ? 1 : 0),
  async import(input, context): Promise<void> {
    const { importStatusReport } = await import("./status/import.ts");
    importStatusReport(input, context);
  },
};

const camtExporter: Exporter = {
  name: "camt",
  aliases: ["camt053", "camt.053"],
  description: "ISO 20022 statement (camt.053.001.08)",
  async export(context, options): Promise<Iterable<string>> {
    const { exportCamt } = await import("./export/export.ts");
    return exportCamt(context, options);
  },
};

const plugin: Plugin = {
  name: "iso20022",
  apiVersion: API_VERSION,
  importers: [camtImporter, statusImporter],
  exporters: [camtExporter],
};

export default plugin;
