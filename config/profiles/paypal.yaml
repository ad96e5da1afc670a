description: PayPal, activity in English
# Dates follow the user's country, so their order is left to the file or to --date-order.
header: [Date, Time, TimeZone, Name, Type, Status, Currency, Gross, Fee, Net, Transaction ID, Balance Impact]
invert: false
columns:
  amount: Net
  direction: []
# Authorisations and the lines of a shopping cart move no money.
skip: { Balance Impact: Memo }
fixed: { bankName: PayPal }
