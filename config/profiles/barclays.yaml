description: Barclays (UK)
header: [Number, Date, Account, Amount, Subcategory, Memo]
dateOrder: dmy
invert: false
columns:
  account: Account
  type: Subcategory
  payee: Memo
fixed: { bankName: Barclays, currency: GBP }
