description: NatWest and RBS
header: [Date, Type, Description, Value, Balance, Account Name, Account Number]
dateOrder: dmy
columns:
  account: Account Number
fixed: { currency: GBP }
