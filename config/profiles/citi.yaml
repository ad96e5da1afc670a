description: Citi, credit cards with member names
header: [Status, Date, Description, Debit, Credit, Member Name]
dateOrder: mdy
fixed: { bankName: Citi, type: creditcard, currency: USD }
