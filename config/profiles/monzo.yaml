description: Monzo
header: [Transaction ID, Date, Time, Type, Name, Emoji, Category, Amount, Currency]
dateOrder: dmy
invert: false
columns:
  amount: Amount
  direction: []
fixed: { bankName: Monzo }
