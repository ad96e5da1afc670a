<?xml version="1.0" encoding="UTF-8"?>
<c:Document xmlns:c="urn:iso:std:iso:20022:tech:xsd:camt.052.001.02">
  <c:BkToCstmrAcctRpt>
    <c:GrpHdr><c:MsgId>R1</c:MsgId><c:CreDtTm>2024-03-05T11:00:00Z</c:CreDtTm></c:GrpHdr>
    <c:Rpt>
      <c:Id>R1</c:Id>
      <c:Acct><c:Id><c:Othr><c:Id>50001234567</c:Id></c:Othr></c:Id><c:Ccy>SEK</c:Ccy></c:Acct>
      <c:Bal><c:Tp><c:CdOrPrtry><c:Cd>ITBD</c:Cd></c:CdOrPrtry></c:Tp><c:Amt Ccy="SEK">40</c:Amt><c:CdtDbtInd>DBIT</c:CdtDbtInd><c:Dt><c:DtTm>2024-03-05T11:00:00Z</c:DtTm></c:Dt></c:Bal>
      <c:Ntry>
        <c:Amt Ccy="SEK">250</c:Amt><c:CdtDbtInd>CRDT</c:CdtDbtInd><c:Sts>BOOK</c:Sts>
        <c:BookgDt><c:Dt>2024-03-05+01:00</c:Dt></c:BookgDt>
        <c:NtryDtls><c:TxDtls>
          <c:Refs><c:AcctSvcrRef>A77</c:AcctSvcrRef></c:Refs>
          <c:RltdPties><c:Dbtr><c:Nm>Kund AB</c:Nm></c:Dbtr></c:RltdPties>
          <c:RmtInf><c:Strd><c:CdtrRefInf><c:Ref>RF18539007547034</c:Ref></c:CdtrRefInf></c:Strd></c:RmtInf>
        </c:TxDtls></c:NtryDtls>
      </c:Ntry>
      <c:Ntry><c:Amt Ccy="SEK">99.5</c:Amt><c:CdtDbtInd>DBIT</c:CdtDbtInd><c:Sts>PDNG</c:Sts><c:ValDt><c:Dt>2024-03-06</c:Dt></c:ValDt></c:Ntry>
      <c:Ntry><c:Amt Ccy="SEK">5000</c:Amt><c:CdtDbtInd>CRDT</c:CdtDbtInd><c:Sts>INFO</c:Sts></c:Ntry>
    </c:Rpt>
  </c:BkToCstmrAcctRpt>
</c:Document>
