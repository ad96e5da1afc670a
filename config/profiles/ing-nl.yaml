description: ING (Netherlands)
header: [Datum, Naam / Omschrijving, Rekening, Tegenrekening, Code, Af Bij, Bedrag (EUR), Mutatiesoort, Mededelingen]
decimal: comma
moneyIn: Bij
moneyOut: Af
fixed: { bankName: ING }
