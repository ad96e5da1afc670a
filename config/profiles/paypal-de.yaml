description: PayPal, activity in German
header: [Datum, Uhrzeit, Zeitzone, Name, Typ, Status, Währung, Brutto, Gebühr, Netto, Auswirkung auf Guthaben]
invert: false
columns:
  amount: Netto
  direction: []
# Authorisations and the lines of a shopping cart move no money.
skip: { Auswirkung auf Guthaben: Memo }
fixed: { bankName: PayPal }
