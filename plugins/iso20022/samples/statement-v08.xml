<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr><MsgId>M-2024-043</MsgId><CreDtTm>2024-03-05T02:10:00+01:00</CreDtTm></GrpHdr>
    <Stmt>
      <Id>2024-043</Id>
      <Acct>
        <Id><IBAN>DE89370400440532013000</IBAN></Id>
        <Ccy>EUR</Ccy>
        <Ownr><Nm>Ruderverein Nord</Nm></Ownr>
        <Svcr><FinInstnId><BICFI>COBADEFFXXX</BICFI></FinInstnId></Svcr>
      </Acct>
      <Bal><Tp><CdOrPrtry><Cd>PRCD</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">1000.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2024-03-01</Dt></Dt></Bal>
      <Bal><Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp><Amt Ccy="EUR">893.10</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2024-03-04</Dt></Dt></Bal>
      <Ntry>
        <Amt Ccy="EUR">120.50</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2024-03-04</Dt></BookgDt><ValDt><Dt>2024-03-05</Dt></ValDt>
        <AcctSvcrRef>2024030400001</AcctSvcrRef>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>ICDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>NOTPROVIDED</EndToEndId></Refs>
          <RltdPties>
            <Cdtr><Pty><Nm>Bootsbau Jäger &amp; Söhne</Nm></Pty></Cdtr>
            <CdtrAcct><Id><IBAN>NL91ABNA0417164300</IBAN></Id></CdtrAcct>
          </RltdPties>
          <RmtInf><Ustrd>Rechnung 0815</Ustrd><Ustrd>Riemen für Vierer</Ustrd></RmtInf>
        </TxDtls></NtryDtls>
        <AddtlNtryInf>ÜBERWEISUNG</AddtlNtryInf>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">55.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2024-03-04</Dt></BookgDt>
        <AcctSvcrRef>2024030400002</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls>
          <Btch><PmtInfId>DUES-MARCH</PmtInfId><NbOfTxs>2</NbOfTxs></Btch>
          <TxDtls>
            <Refs><EndToEndId>DUES-17</EndToEndId><MndtId>M17</MndtId></Refs>
            <Amt Ccy="EUR">30.00</Amt>
            <RltdPties><Dbtr><Pty><Nm>Member 17</Nm></Pty></Dbtr></RltdPties>
          </TxDtls>
          <TxDtls>
            <Refs><EndToEndId>DUES-18</EndToEndId><MndtId>M18</MndtId></Refs>
            <Amt Ccy="EUR">25.00</Amt>
            <RltdPties><Dbtr><Pty><Nm>Member 18</Nm></Pty></Dbtr></RltdPties>
          </TxDtls>
        </NtryDtls>
        <AddtlNtryInf>SAMMELEINZUG</AddtlNtryInf>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">23.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2024-03-04</Dt></BookgDt>
        <AcctSvcrRef>2024030400003</AcctSvcrRef>
        <BkTxCd/>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>DUES-09</EndToEndId><MndtId>M09</MndtId></Refs>
          <RltdPties>
            <Dbtr><Pty><Nm>Member 9</Nm></Pty></Dbtr>
            <Cdtr><Pty><Nm>Ruderverein Nord</Nm><Id><PrvtId><Othr><Id>DE98ZZZ09999999999</Id></Othr></PrvtId></Id></Pty></Cdtr>
          </RltdPties>
          <RtrInf><Rsn><Cd>AM04</Cd></Rsn></RtrInf>
        </TxDtls></NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">18.40</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2024-03-04T23:30:00-05:00</DtTm></BookgDt>
        <AcctSvcrRef>NONREF</AcctSvcrRef>
        <BkTxCd/>
        <AmtDtls><InstdAmt><Amt Ccy="USD">20.00</Amt></InstdAmt></AmtDtls>
        <AddtlNtryInf>Card 1234 Regatta Timing Inc</AddtlNtryInf>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
