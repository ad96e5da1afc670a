description: Discover, credit cards
header: [Trans. Date, Post Date, Description, Amount, Category]
dateOrder: mdy
invert: true
fixed: { bankName: Discover, type: creditcard, currency: USD }
