description: Chase, checking and savings
header: [Details, Posting Date, Description, Amount, Type, Balance, "Check or Slip #"]
dateOrder: mdy
columns:
  payee: Description
  purpose: []
fixed: { bankName: Chase, currency: USD }
