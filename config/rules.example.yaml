# Copy this to rules.yaml in the data folder, and try it with `banking-tool rules`.
# docs/reference/rules.md has every key.

accounts:
  "1001": Assets:Bank:Checking
  "1002": Assets:Bank:Savings
  "1003": Liabilities:Card

rules:
  # Text is found anywhere and in any case. A list means "any of these".
  - match: { payee: [grocer, bakery] }
    set: { category: Expenses:Groceries }

  # Money out is negative, so this is money in.
  - match: { text: [payroll, salary], amount: { min: 0 } }
    set: { category: Income:Salary }

  # A regular expression can capture. A later rule sees the new payee.
  - name: Tidy card terminals' names
    match: { payee: '/^SQ \*(.+)/i' }
    set: { payee: $1 }

  - match: { payee: coffee }
    set: { category: Expenses:Eating out, tags: [treat] }

  # Fixed amounts come off first, and shares divide what is left.
  - match: { text: '/\brent\b/i' }
    split:
      - { category: Expenses:Parking, amount: 50 }
      - { category: Expenses:Rent, share: 80% }
      - { category: Expenses:Office, share: 20% }

  - name: Look at large payments that no rule knows
    match: { category: "", amount: { max: -1000 } }
    set: { flag: "!" }

  - match: { amount: 0 }
    skip: true
