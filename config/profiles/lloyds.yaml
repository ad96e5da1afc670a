description: Lloyds and Halifax
header:
  [Transaction Date, Transaction Type, Sort Code, Account Number, Transaction Description, Debit Amount, Credit Amount]
dateOrder: dmy
columns:
  account: Account Number
fixed: { currency: GBP }
