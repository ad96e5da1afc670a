description: Mint
header: [Date, Description, Original Description, Amount, Transaction Type, Category, Account Name, Labels, Notes]
dateOrder: mdy
decimal: point
columns:
  direction: Transaction Type
