/** A user's settings as the core hands them over: checked against the definition, with defaults filled in. */
export type EnableBankingSettings = {
  applicationId: string;
  keyFile: string;
  country: string;
  institution: string;
  redirectUrl: string;
  url: string;
  customerType: "personal" | "business";
  publicIp?: string;
  fetchBalances: boolean;
};
