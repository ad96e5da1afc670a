description: comdirect, current and savings accounts
header: [Buchungstag, Wertstellung (Valuta), Vorgang, Buchungstext, Umsatz in EUR]
columns:
  type: Vorgang
  purpose: Buchungstext
fixed: { bankName: comdirect }
