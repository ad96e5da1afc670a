import { BankingError, messageOf, oneLine, quote, UsageError } from "@banking-tool/sdk";
import { Application, Institutions, type WireInstitution } from "./schemas.ts";
import type { Service } from "./service.ts";

const MOST_NAMES_SHOWN = 25;

/** Checks the key, and that the application can be used with these settings. Returns warnings. */
export async function checkApplication(service: Service): Promise<string[]> {
  const { redirectUrl, keyFile } = service.settings;
  const application = await service.ask(Application, { subject: "the application", path: "/application" });
  if (application.active === false) {
    const advice = "Link each of your accounts to it at https://enablebanking.com/cp/applications.";
    throw new BankingError("application-inactive", `The Enable Banking application is not active yet. ${advice}`);
  }
  const registered = application.redirect_urls;
  if (registered.length > 0 && !registered.includes(redirectUrl)) {
    const list = oneLine(registered.join(", "));
    throw new UsageError("bad-setting", `--redirect-url must be one that the application has registered: ${list}`);
  }
  return service.key.storeCopy().then(
    () => [],
    (error: unknown) => [`No copy of the key was stored, so keep ${keyFile}. ${messageOf(error)}`],
  );
}

/** The bank that the settings name. Of those that merely match, a person picks one. */
export async function findInstitution(service: Service): Promise<WireInstitution> {
  const { institution, customerType } = service.settings;
  const country = service.settings.country.toUpperCase();
  if (!/^[A-Z]{2}$/.test(country)) throw new UsageError("bad-setting", "--country must be two letters, such as FI.");
  const query = { country, psu_type: customerType };
  const { aspsps } = await service.ask(Institutions, { subject: "the list of banks", path: "/aspsps", query });
  const banks = aspsps.filter((bank) => bank.country === country);
  const alike = banks.filter(({ name }) => folded(name) === folded(institution));
  const named = banks.find(({ name }) => name === institution) ?? (alike.length === 1 ? alike[0] : undefined);
  if (named) return named;
  const words = folded(institution).split(" ");
  const matches = banks.filter(({ name }) => words.every((word) => folded(name).includes(word)));
  const offered = matches.length > 0 ? matches : banks;
  if (offered.length > 0 && service.host.canAsk("choice")) {
    const choices = offered.map(({ name }) => ({ value: name, label: oneLine(name) }));
    const answer = await service.host.challenge({ kind: "choice", message: "Which is your bank?", choices });
    const chosen = offered.find(({ name }) => name === answer);
    if (chosen) return chosen;
  }
  const names = offered.slice(0, MOST_NAMES_SHOWN).map(({ name }) => oneLine(name));
  const more = offered.length > names.length ? `, and ${offered.length - names.length} more` : "";
  const advice = names.length > 0 ? `Give --institution one of: ${names.join(", ")}${more}.` : "Check --country.";
  throw new UsageError(
    "unknown-institution",
    `Enable Banking has no bank ${quote(institution)} in ${country}. ${advice}`,
  );
}

function folded(name: string): string {
  const plain = name.normalize("NFD").replace(/\p{M}/gu, "");
  return plain
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}
