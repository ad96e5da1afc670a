description: Apple Card
header: [Transaction Date, Clearing Date, Description, Merchant, Category, Type, Amount (USD)]
dateOrder: mdy
invert: true
columns:
  direction: []
fixed: { bankName: Apple Card, type: creditcard }
