description: Bank of America, credit cards
header: [Posted Date, Reference Number, Payee, Address, Amount]
dateOrder: mdy
invert: false
fixed: { bankName: Bank of America, type: creditcard, currency: USD }
