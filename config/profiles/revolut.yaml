description: Revolut
header: [Type, Product, Started Date, Completed Date, Description, Amount, Fee, Currency, State]
invert: false
columns:
  accountName: Product
  fee: Fee
  direction: []
fixed: { bankName: Revolut }
