rules:
  - match: { payee: grocer }
    set: { category: Expenses:Groceries }
