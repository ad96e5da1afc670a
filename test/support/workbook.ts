const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

const override = (part, type) =>
  `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;

/** The files of an XLSX workbook, from each sheet's rows as XML. The style 1 shows a date. */
export function workbookParts(sheets, { properties = "", doctype = "", beforeRows = "" } = {}) {
  const names = Object.keys(sheets);
  const each = (write) => names.map((name, index) => write(index + 1, name)).join("");
  return {
    "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
${override("workbook", "sheet.main")}${override("styles", "styles")}
${each((id) => override(`worksheets/sheet${id}`, "worksheet"))}</Types>`,
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${LINKS}">${properties}<sheets>
${each((id, name) => `<sheet name="${name}" sheetId="${id}" r:id="r${id}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>
${each((id) => `<Relationship Id="r${id}" Type="${LINKS}/worksheet" Target="worksheets/sheet${id}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": `<styleSheet ${MAIN}><numFmts><numFmt numFmtId="164" formatCode="d/m/yy"/></numFmts>
<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      names.map((name, index) => [
        `xl/worksheets/sheet${index + 1}.xml`,
        `${doctype}<worksheet ${MAIN}>${beforeRows}<sheetData>${sheets[name]}</sheetData></worksheet>`,
      ]),
    ),
  };
}
