# The file has no header, so give --profile wells-fargo where its dates leave their order open.
description: Wells Fargo
dateOrder: mdy
invert: false
columns: { date: 1, amount: 2, checkNumber: 4, payee: 5 }
fixed: { bankName: Wells Fargo, currency: USD }
