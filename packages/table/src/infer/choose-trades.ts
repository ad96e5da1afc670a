import { holdsAmounts, type Survey } from "./survey.ts";

const ACTION = /^(action|activity|trans(action)? ?(type|code)|type)$/i;

/** A table with symbols and numbers of shares is a broker's. */
export function chooseTrades(survey: Survey): void {
  const [symbol] = survey.named("symbol");
  const [units] = survey.named("quantity", holdsAmounts);
  if (!(symbol && units) && !survey.isGiven("units")) return;
  survey.chooseBest("symbol");
  survey.choose("units", units ? [units] : []);
  survey.chooseBest("price", holdsAmounts);
  survey.chooseBest("securityName");
  // A trade's own figures tell whether these are part of its amount.
  const fees = survey.all.filter((column) => column.roles.has("fee") && holdsAmounts(column));
  const given = survey.isGiven("fee") ? (survey.columnsOf("fee") ?? []) : [];
  survey.replace(
    "includedFee",
    fees.filter((column) => !given.includes(column)),
  );
  const actions = survey.all.filter(({ name }) => ACTION.test(name)).sort((a, b) => b.name.length - a.name.length);
  const action = actions[0] ?? survey.named("type")[0] ?? survey.named("description")[0];
  // It stays free to be the row's text as well.
  if (action) survey.chosen.action ??= [action.index];
}
