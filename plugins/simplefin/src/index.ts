import {
  API_VERSION,
  CONNECTION_SETTINGS,
  type Plugin,
  type Provider,
  type ProviderDefinition,
} from "@banking-tool/sdk";

const simplefin: ProviderDefinition = {
  name: "simplefin",
  description: "Balances, transactions and holdings from a SimpleFIN server, such as the SimpleFIN Bridge",
  userSettings: [
    { name: "historyDays", type: "integer", default: 365, description: "Days that the first sync asks for" },
    {
      name: "dailyRequests",
      type: "integer",
      default: 22,
      description: "Most requests in any 24 hours; the Bridge allows 24",
    },
    { name: "requestPause", type: "integer", default: 500, description: "Milliseconds between the requests of a run" },
    ...CONNECTION_SETTINGS,
  ],
  accountSettings: [
    { name: "simplefinId", description: "The account's id at the SimpleFIN server" },
    { name: "connection", description: "The connection within which that id is unique" },
  ],
  secrets: [{ name: "token", description: "SimpleFIN set-up token", required: true, transient: true }],
  async create(user, host): Promise<Provider> {
    const { SimpleFinProvider } = await import("./provider.ts");
    return new SimpleFinProvider(user, host);
  },
};

const plugin: Plugin = { name: "simplefin", apiVersion: API_VERSION, providers: [simplefin] };

export default plugin;
