import {
  type AccountDetails,
  type Context,
  currencyDecimals,
  detailsOf,
  type Holding,
  multiplyAmounts,
  roundAmount,
} from "@banking-tool/sdk";

export interface AccountHolding extends Holding {
  account: AccountDetails;
}

/** Each account's holdings, with what its list of securities adds. */
export function holdingsOf({ accounts, securities }: Context): AccountHolding[] {
  const byId = new Map(securities.map((security) => [security.id, security]));
  return accounts.flatMap((statement) =>
    (statement.holdings ?? []).map((holding) => {
      const security = byId.get(holding.securityId ?? "");
      const currency = holding.currency ?? statement.currency;
      const worth =
        holding.unitPrice && roundAmount(multiplyAmounts(holding.units, holding.unitPrice), currencyDecimals(currency));
      return {
        ...holding,
        account: detailsOf(statement),
        ticker: holding.ticker ?? security?.ticker,
        name: holding.name ?? security?.name,
        marketValue: holding.marketValue ?? worth,
        currency,
      };
    }),
  );
}
