description: Wise, balance statements
header: [TransferWise ID, Date, Amount, Currency, Description, Running Balance, Payer Name, Payee Name, Merchant]
dateOrder: dmy
columns:
  id: TransferWise ID
  payee: [Merchant, Payee Name]
fixed: { bankName: Wise }
