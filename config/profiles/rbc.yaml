description: Royal Bank of Canada
header: [Account Type, Account Number, Transaction Date, Cheque Number, Description 1, Description 2, CAD$, USD$]
dateOrder: mdy
invert: false
columns:
  account: Account Number
  amount: [CAD$, USD$]
fixed: { bankName: RBC }
