description: Bank of America, checking and savings
header: [Date, Description, Amount, Running Bal.]
dateOrder: mdy
fixed: { bankName: Bank of America, currency: USD }
