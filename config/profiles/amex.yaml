description: American Express, with card members
header: [Date, Description, Card Member, "Account #", Amount]
invert: true
columns:
  # It differs between the cards of one account.
  account: []
fixed: { bankName: American Express, type: creditcard }
