description: Tiller, the Transactions sheet
header: [Date, Description, Category, Amount, Account, "Account #", Institution, Month, Week, Full Description]
dateOrder: mdy
invert: false
columns:
  account: "Account #"
  accountName: Account
