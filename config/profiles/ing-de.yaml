description: ING (Germany)
header: [Buchung, Auftraggeber/Empfänger, Buchungstext, Verwendungszweck, Betrag, Währung]
fixed: { bankName: ING }
