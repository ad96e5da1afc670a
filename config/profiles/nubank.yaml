description: Nubank, accounts
header: [Data, Valor, Identificador, Descrição]
dateOrder: dmy
invert: false
fixed: { bankName: Nubank, currency: BRL }
