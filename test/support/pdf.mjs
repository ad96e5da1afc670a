import { createHash } from "node:crypto";
import { deflateSync } from "node:zlib";

// A page is a list of { text, x, y, right? }, in points from the top left; with `right`, the text ends at x.
export const TYPE_SIZE = 9;
const [WIDTH, HEIGHT] = [595, 842];
const PADDING = Buffer.from("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a", "hex");
const ID = Buffer.from("banking-tool-pdf");

/** In Helvetica: exact for figures, and about right for words. */
export function widthOf(text) {
  const ems = [...text].map((letter) =>
    /[ .,/:Iil]/.test(letter) ? 0.278 : /[-()]/.test(letter) ? 0.333 : /\p{Lu}/u.test(letter) ? 0.7 : 0.556,
  );
  return ems.reduce((sum, em) => sum + em, 0) * TYPE_SIZE;
}

export const leftOf = ({ text, x, right }) => (right ? x - widthOf(text) : x);

function drawing(page) {
  const escaped = (text) => text.replace(/[\\()]/g, "\\$&").replaceAll("€", "\x80");
  const lines = page.map(
    (item) => `BT /F ${TYPE_SIZE} Tf ${leftOf(item).toFixed(2)} ${HEIGHT - item.y} Td (${escaped(item.text)}) Tj ET`,
  );
  return Buffer.from(lines.join("\n"), "latin1");
}

const md5 = (...parts) => createHash("md5").update(Buffer.concat(parts)).digest();

function rc4(key, bytes) {
  const state = Array.from({ length: 256 }, (_, index) => index);
  const swap = (a, b) => ([state[a], state[b]] = [state[b], state[a]]);
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + state[i] + key[i % key.length]) & 255;
    swap(i, j);
  }
  let [i, j] = [0, 0];
  return Buffer.from(bytes).map((byte) => {
    i = (i + 1) & 255;
    j = (j + state[i]) & 255;
    swap(i, j);
    return byte ^ state[(state[i] + state[j]) & 255];
  });
}

/** Revision 2 of the standard security handler: ISO 32000-1, 7.6.3. */
function encryption(password) {
  const padded = Buffer.concat([Buffer.from(password), PADDING]).subarray(0, 32);
  const owner = rc4(md5(padded).subarray(0, 5), padded);
  const key = md5(padded, owner, Buffer.from([252, 255, 255, 255]), ID).subarray(0, 5);
  return {
    entry: `/Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <${owner.toString("hex")}> /U <${rc4(key, PADDING).toString("hex")}> >>`,
    seal: (bytes, number) => rc4(md5(key, Buffer.from([number & 255, number >> 8, 0, 0, 0])).subarray(0, 10), bytes),
  };
}

/** A PDF file. A page may also be a grey image, as { width, height, pixels }. `sideways` turns the text on its paper. */
export function pdfOf(pages, { password, sideways } = {}) {
  const lock = password && encryption(password);
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "",
    "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>",
  ];
  const add = (text) => objects.push(text);
  function addStream(bytes, entries = "") {
    const packed = deflateSync(bytes);
    const sealed = lock ? lock.seal(packed, objects.length + 1) : packed;
    return add(
      `<< ${entries} /Filter /FlateDecode /Length ${sealed.length} >>\nstream\n${sealed.toString("latin1")}\nendstream`,
    );
  }
  const kids = pages.map((page) => {
    const image =
      page.pixels &&
      addStream(
        page.pixels,
        `/Subtype /Image /Width ${page.width} /Height ${page.height} /ColorSpace /DeviceGray /BitsPerComponent 8`,
      );
    const content = image ? Buffer.from(`${WIDTH} 0 0 ${HEIGHT} 0 0 cm /I Do`) : drawing(page);
    const turned = Buffer.concat([Buffer.from(sideways ? `0 1 -1 0 ${HEIGHT} 0 cm\n` : ""), content]);
    const box = sideways ? `[0 0 ${HEIGHT} ${WIDTH}] /Rotate 90` : `[0 0 ${WIDTH} ${HEIGHT}]`;
    const resources = image ? `/XObject << /I ${image} 0 R >>` : "/Font << /F 3 0 R >>";
    return add(
      `<< /Type /Page /Parent 2 0 R /MediaBox ${box} /Resources << ${resources} >> /Contents ${addStream(turned)} 0 R >>`,
    );
  });
  objects[1] = `<< /Type /Pages /Count ${kids.length} /Kids [${kids.map((number) => `${number} 0 R`).join(" ")}] >>`;
  let file = "%PDF-1.4\n";
  const entries = objects.map((object, index) => {
    const entry = `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
    return entry;
  });
  const id = `<${ID.toString("hex")}>`;
  const trailer = `<< /Size ${objects.length + 1} /Root 1 0 R /ID [${id} ${id}] ${lock ? lock.entry : ""} >>`;
  const table = `xref\n0 ${objects.length + 1}\n0000000000 65535 f \n${entries.join("")}`;
  return Buffer.from(`${file}${table}trailer\n${trailer}\nstartxref\n${file.length}\n%%EOF\n`, "latin1");
}

/** A page from lines whose cells are divided by `|`. The first two columns are set left, and the others right. */
export function pageOf(text) {
  const places = [50, 120, 400, 470, 545];
  return text
    .split("\n")
    .flatMap((line, row) =>
      line
        .split("|")
        .flatMap((cell, column) =>
          cell.trim() ? { text: cell.trim(), x: places[column], y: 50 + row * 14, right: column > 1 } : [],
        ),
    );
}
