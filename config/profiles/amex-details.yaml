description: American Express, with all details
header: [Date, Description, Amount, Extended Details, Appears On Your Statement As, Reference]
invert: true
columns:
  account: []
fixed: { bankName: American Express, type: creditcard }
