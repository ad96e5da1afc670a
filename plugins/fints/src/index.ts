import { API_VERSION, CONNECTION_SETTINGS, type Plugin, type ProviderDefinition } from "@banking-tool/sdk";

const provider: ProviderDefinition = {
  name: "fints",
  description: "FinTS (HBCI) with PIN and TAN, for German banks: statements, transfers and direct debits",
  userSettings: [
    { name: "url", type: "url", required: true, description: "The bank's FinTS address" },
    { name: "bankCode", required: true, description: "Bank code (Bankleitzahl)" },
    { name: "login", required: true, description: "Your user id at the bank" },
    // Not required here, so that a user can move in before the id has come.
    { name: "productId", common: true, description: "FinTS product id from fints.org, which every login needs" },
    { name: "customerId", description: "Customer id, where it is not the same as the user id" },
    { name: "tanMethod", description: "Number of the TAN method, such as 942" },
    { name: "tanMedium", description: "Name of the phone or card that TANs go to, where the bank wants one" },
    { name: "approvalTimeout", type: "integer", default: 300, description: "Seconds to wait for a TAN or an approval" },
    {
      name: "statementFormat",
      default: "auto",
      choices: ["auto", "camt", "mt940"],
      description: "The form in which to ask for statements; `auto` prefers CAMT",
    },
    ...CONNECTION_SETTINGS,
  ],
  accountSettings: [
    { name: "subAccount", description: "Sub-account (Unterkontomerkmal), where the bank uses one" },
    { name: "creditorId", description: "SEPA creditor id for direct debits" },
  ],
  secrets: [
    {
      name: "password",
      required: true,
      description: "Online banking PIN",
      pinFileKey: ({ bankCode, login }) => `PIN_${bankCode}_${login}`,
    },
  ],
  loginKey: ({ bankCode, login, customerId }) => JSON.stringify([bankCode, login, customerId ?? login]),
  async create(user, host) {
    const { FintsProvider } = await import("./provider.ts");
    return new FintsProvider(user, host);
  },
};

export default { name: "fints", apiVersion: API_VERSION, providers: [provider] } satisfies Plugin;
