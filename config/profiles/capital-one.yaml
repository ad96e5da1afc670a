description: Capital One, credit cards
header: [Transaction Date, Posted Date, Card No., Description, Category, Debit, Credit]
dateOrder: mdy
fixed: { bankName: Capital One, type: creditcard }
