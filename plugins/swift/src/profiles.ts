import { quote, UsageError } from "@banking-tool/sdk";

/** AqBanking's names. Scripts give them; the content alone decides how a file is read. */
export const PROFILES = ["SWIFT-MT940", "SWIFT-MT942", "AMRO-MT940", "AMRO-MT942", "fints940", "fints942", "default"];

export function checkProfile(name: string | undefined): void {
  if (name === undefined || PROFILES.some((known) => known.toLowerCase() === name.toLowerCase())) return;
  throw new UsageError("unknown-profile", `There is no MT940 profile ${quote(name)}. Leave --profile out.`);
}
