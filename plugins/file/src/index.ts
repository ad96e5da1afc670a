import { API_VERSION, type Plugin, type Provider, type ProviderDefinition } from "@banking-tool/sdk";
import { DEBIT_FORMATS, TRANSFER_FORMATS } from "@banking-tool/sepa/formats";

const folders: ProviderDefinition = {
  name: "file",
  description: "Statements from an inbox folder, SEPA payment files to an outbox folder",
  local: true,
  collects: true,
  userSettings: [
    { name: "inbox", type: "folder", required: true, description: "Folder in which statements arrive" },
    { name: "outbox", type: "folder", common: true, description: "Folder to which payment files are written" },
    {
      name: "transferFormat",
      choices: TRANSFER_FORMATS,
      default: TRANSFER_FORMATS[0],
      description: "Version of SEPA credit transfer files",
    },
    {
      name: "debitFormat",
      choices: DEBIT_FORMATS,
      default: DEBIT_FORMATS[0],
      description: "Version of SEPA direct debit files",
    },
  ],
  secrets: [{ name: "password", description: "Password of the encrypted PDFs in the inbox" }],
  accountSettings: [
    { name: "files", description: "Wildcard for the inbox files that belong to this account but name none" },
    { name: "creditorId", description: "SEPA creditor id, for direct debits that give none" },
  ],
  async create(user, host): Promise<Provider> {
    const { FileProvider } = await import("./provider.ts");
    return new FileProvider(user, host);
  },
};

const plugin: Plugin = { name: "file", apiVersion: API_VERSION, providers: [folders] };

export default plugin;
