description: Starling Bank
header: [Date, Counter Party, Reference, Type, Amount (GBP), Balance (GBP)]
dateOrder: dmy
columns:
  payee: Counter Party
  purpose: Reference
fixed: { bankName: Starling Bank }
