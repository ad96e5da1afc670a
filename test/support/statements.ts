/** A small OFX statement. Rows are `[YYYYMMDD, amount, payee]`. */
export function ofxStatement({
  account = "1001",
  bank = "011000015",
  type = "CHECKING",
  rows = [["20240304", "-3.50", "Coffee"]],
} = {}) {
  const entries = rows.map(
    ([day, amount, payee], index) =>
      `<STMTTRN><TRNTYPE>OTHER<DTPOSTED>${day}<TRNAMT>${amount}<FITID>${day}-${index}<NAME>${payee}</STMTTRN>`,
  );
  return [
    "OFXHEADER:100\nDATA:OFXSGML\nVERSION:102\n\n<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS><CURDEF>USD",
    `<BANKACCTFROM>${bank && `<BANKID>${bank}`}<ACCTID>${account}<ACCTTYPE>${type}</BANKACCTFROM><BANKTRANLIST>`,
    ...entries,
    "</BANKTRANLIST></STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>\n",
  ].join("\n");
}
