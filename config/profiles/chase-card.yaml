description: Chase, credit cards
header: [Transaction Date, Post Date, Description, Category, Type, Amount]
dateOrder: mdy
invert: false
columns:
  direction: []
fixed: { bankName: Chase, type: creditcard, currency: USD }
