import {
  API_VERSION,
  CONNECTION_SETTINGS,
  type Plugin,
  type Provider,
  type ProviderDefinition,
} from "@banking-tool/sdk";

const enableBanking: ProviderDefinition = {
  name: "enable-banking",
  description: "Balances and transactions from European banks, through Enable Banking",
  userSettings: [
    { name: "applicationId", required: true, description: "The id of your Enable Banking application" },
    { name: "keyFile", type: "file", required: true, description: "The application's private key, a PEM file" },
    { name: "country", required: true, description: "The bank's country, such as FI" },
    { name: "institution", required: true, description: "The bank's name; part of it finds the banks that match" },
    { name: "redirectUrl", type: "url", required: true, description: "A redirect address of the application" },
    { name: "url", type: "url", default: "https://api.enablebanking.com", description: "The service's address" },
    {
      name: "customerType",
      default: "personal",
      choices: ["personal", "business"],
      description: "What kind of customer you are at the bank",
    },
    { name: "publicIp", description: "Your public IP address, which tells the bank when you are present" },
    { name: "fetchBalances", type: "boolean", default: true, description: "Ask the bank for balances" },
    ...CONNECTION_SETTINGS,
  ],
  accountSettings: [
    { name: "identificationHash", description: "What identifies the account at Enable Banking in every consent" },
    { name: "otherHashes", description: "Its looser hashes, separated by spaces" },
  ],
  async create(user, host): Promise<Provider> {
    const { EnableBankingProvider } = await import("./provider.ts");
    return new EnableBankingProvider(user, host);
  },
};

const plugin: Plugin = { name: "enable-banking", apiVersion: API_VERSION, providers: [enableBanking] };

export default plugin;
