const day = (text) => `2024-${text}`;

/**
 * Reads `MM-DD AMOUNT Payee #id`, perhaps followed by `pending`, `replaces:ID`, `deletes:ID`, `=BALANCE`,
 * `iban:`, `account:`, `e2e:`, `cheque:` or `value:MM-DD`.
 */
export function row(line) {
  const [date, amount, ...words] = line.split(" ");
  const take = (prefix) => words.find((word) => word.startsWith(prefix))?.slice(prefix.length);
  const [replaced, deleted] = [take("replaces:"), take("deletes:")];
  return {
    status: words.includes("pending") ? "pending" : "booked",
    date: day(date),
    amount,
    currency: "EUR",
    payee: words.filter((word) => !/^(#|=|pending$|[a-z\d]+:)/.test(word)).join(" "),
    externalId: take("#"),
    runningBalance: take("="),
    counterparty: (take("iban:") ?? take("account:")) && { iban: take("iban:"), accountNumber: take("account:") },
    endToEndId: take("e2e:"),
    checkNumber: take("cheque:"),
    valueDate: take("value:") && day(take("value:")),
    corrects: (replaced ?? deleted) && { externalId: replaced ?? deleted, action: replaced ? "replace" : "delete" },
  };
}

/** `days` is `MM-DD..MM-DD`, or empty for a file that does not say. `opening` and `closing` are amounts. */
export function statement(source, days, rows, { opening, closing, ...coverage } = {}) {
  const [from, to] = days ? days.split("..").map(day) : [];
  const balances = [
    opening && { type: "opening", amount: opening, currency: "EUR", date: from },
    closing && { type: "booked", amount: closing, currency: "EUR", date: to },
  ];
  return {
    source,
    balances: balances.filter(Boolean),
    transactions: rows.map(row),
    coverage: { days: from && [{ from, to }], ...coverage },
  };
}
