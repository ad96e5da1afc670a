import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { serialize, setFlagsFromString } from "node:v8";
import { init } from "@embedpdf/pdfium";

/** @typedef {import("./pages.ts").Word} Word */

const WRONG_PASSWORD = 4;
const SPACE = 32;
const GREY = 1;
const INK = 200;
const WHITE = 0xffffffff;
/** Letters further apart than this share of their height belong to two words. */
const WORD_GAP = 0.2;

// Optimising the WebAssembly takes longer than it saves on one file.
setFlagsFromString("--liftoff-only");
const wasmBinary = readFileSync(createRequire(import.meta.url).resolve("@embedpdf/pdfium/pdfium.wasm"));

/** @type {Awaited<ReturnType<typeof init>>} */
let pdf;
/** Called for each letter, these go past the wrapper, which would take as long as all else. @type {typeof pdf} */
let letters;
/** The views are replaced when the memory grows. @type {{ HEAPU8: Uint8Array, HEAPF32: Float32Array }} */
let heap;
let box = 0;

/** Each file gets an instance with a memory of its own, which no file before it can have damaged. */
async function startAfresh() {
  // Given its WebAssembly, the library does not download it.
  pdf = await init({ wasmBinary: /** @type {ArrayBuffer} */ (/** @type {unknown} */ (wasmBinary)) });
  pdf.PDFiumExt_Init();
  letters = /** @type {typeof pdf} */ (/** @type {unknown} */ (pdf.pdfium.wasmExports));
  heap = /** @type {typeof heap} */ (/** @type {unknown} */ (pdf.pdfium));
  box = pdf.pdfium.wasmExports.malloc(16);
}

/** @param {import("./pages.ts").Request} request @returns {import("./pages.ts").Reply} */
function answer({ bytes, passwords, mostPages, render }) {
  const address = pdf.pdfium.wasmExports.malloc(bytes.length);
  heap.HEAPU8.set(bytes, address);
  for (const password of ["", ...passwords]) {
    const document = pdf.FPDF_LoadMemDocument(address, bytes.length, password);
    if (!document && pdf.FPDF_GetLastError() === WRONG_PASSWORD) continue;
    if (!document) return { failure: "damaged" };
    const count = pdf.FPDF_GetPageCount(document);
    if (count > mostPages) return { failure: "too-long" };
    if (render) return { pages: [], image: withPage(document, render.page, (page) => imageOf(page, render.dpi)) };
    return { pages: Array.from({ length: count }, (_, index) => withPage(document, index + 1, contentOf)) };
  }
  return { failure: "password" };
}

/** @template Result @param {number} document @param {number} number @param {(page: number) => Result} use */
function withPage(document, number, use) {
  const page = pdf.FPDF_LoadPage(document, number - 1);
  if (!page) throw new Error(`page ${number} is damaged`);
  const result = use(page);
  pdf.FPDF_ClosePage(page);
  return result;
}

/** @param {number} page @returns {import("./pages.ts").Page} */
function contentOf(page) {
  const text = pdf.FPDFText_LoadPage(page);
  const indexes = Array.from({ length: pdf.FPDFText_CountChars(text) }, (_, index) => index);
  const turns = indexes.map((index) => (letters.FPDFText_IsGenerated(text, index) ? -1 : turnOf(text, index)));
  const counts = [0, 1, 2, 3].map((turn) => turns.filter((each) => each === turn).length);
  // Text that runs another way than most is a note in the margin, or a watermark.
  const turn = counts.indexOf(Math.max(...counts));
  /** @type {Word[]} */
  const words = [];
  /** @type {Word | undefined} */
  let word;
  for (const index of indexes) {
    // The library puts in a space where it sees a gap, which within a number may be mere kerning.
    if (letters.FPDFText_GetUnicode(text, index) === SPACE && turns[index] === -1 && !/[\d.,]$/.test(word?.text ?? ""))
      word = undefined;
    if (turns[index] !== turn) continue;
    const letter = letterAt(text, index, turn);
    if (!letter) word = undefined;
    else if (word && continues(word, letter))
      Object.assign(word, { text: word.text + letter.text, right: letter.right });
    else {
      word = letter;
      words.push(word);
    }
  }
  pdf.FPDFText_ClosePage(text);
  return { words, isBlank: pdf.FPDFPage_CountObjects(page) === 0 };
}

/** In quarters, clockwise; -1 for a slant. @param {number} text @param {number} index */
function turnOf(text, index) {
  const quarters = letters.FPDFText_GetCharAngle(text, index) / (Math.PI / 2);
  // Italics are slanted by up to 20 degrees.
  return Math.abs(quarters - Math.round(quarters)) < 0.25 ? Math.round(quarters) % 4 : -1;
}

/** @param {number} text @param {number} index @param {number} turn @returns {Word | undefined} */
function letterAt(text, index, turn) {
  const code = letters.FPDFText_GetUnicode(text, index);
  // The library gives a hyphen at the end of a line as 2.
  const letter = code === 2 || code === 0xad ? "-" : String.fromCodePoint(Math.min(code, 0x10ffff));
  if (/[\s\p{Cc}]/u.test(letter) || !letters.FPDFText_GetLooseCharBox(text, index, box)) return undefined;
  const [x0 = 0, y1 = 0, x1 = 0, y0 = 0] = heap.HEAPF32.subarray(box / 4, box / 4 + 4);
  if (turn === 0) return { text: letter, left: x0, right: x1, top: -y1, bottom: -y0 };
  if (turn === 1) return { text: letter, left: -y1, right: -y0, top: -x1, bottom: -x0 };
  if (turn === 2) return { text: letter, left: -x1, right: -x0, top: y0, bottom: y1 };
  return { text: letter, left: y0, right: y1, top: x0, bottom: x1 };
}

/** @param {Word} word @param {Word} letter */
function continues(word, letter) {
  const height = Math.max(word.bottom - word.top, letter.bottom - letter.top);
  const gap = letter.left - word.right;
  // The letters of a ligature share one box.
  const follows = gap > -1.5 * height && letter.left > word.left - 0.1 * height;
  // A long description may be printed over its amount, or all but touch it.
  if (gap < -0.2 * height && /\p{L}[\d\p{Sc}]$/u.test(word.text + letter.text)) return false;
  const widest = gap > (WORD_GAP / 2) * height && /\p{Ll}{2}\d$/u.test(word.text + letter.text) ? 0 : WORD_GAP;
  return gap < widest * height && follows && Math.abs(letter.bottom - word.bottom) < 0.3 * height;
}

/** As a PGM file. @param {number} page @param {number} dpi */
function imageOf(page, dpi) {
  const size = [pdf.FPDF_GetPageWidthF(page), pdf.FPDF_GetPageHeightF(page)];
  // A scanner may call each pixel a point. No statement is longer than 14 inches.
  const scale = Math.min(dpi / 72, (14 * dpi) / Math.max(...size));
  const [width = 0, height = 0] = size.map((points) => Math.ceil((points * scale) / 4) * 4);
  const pixels = pdf.pdfium.wasmExports.malloc(width * height);
  const bitmap = pdf.FPDFBitmap_CreateEx(width, height, GREY, pixels, width);
  pdf.FPDFBitmap_FillRect(bitmap, 0, 0, width, height, WHITE);
  pdf.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, 0, 0);
  const grey = heap.HEAPU8.subarray(pixels, pixels + width * height);
  eraseRules(grey, width, dpi);
  const image = Buffer.concat([Buffer.from(`P5 ${width} ${height} 255\n`), grey]);
  pdf.FPDFBitmap_Destroy(bitmap);
  return image;
}

/** A table's thin lines spoil the text between them. @param {Uint8Array} grey @param {number} width @param {number} dpi */
function eraseRules(grey, width, dpi) {
  const [shortest, thickest] = [dpi / 2, Math.round(dpi / 60)];
  const isInk = (/** @type {number} */ at) => (grey[at] ?? 255) < INK;
  /** @param {number} along @param {number} across @param {number} length */
  const erase = (along, across, length) => {
    for (let line = 0; line < grey.length / length; line++)
      for (let step = 0, run = 0, at = line * across; step <= length; step++, at += along) {
        const goesOn = step < length && isInk(at);
        for (let back = at - run * along; run > shortest && !goesOn && back < at; back += along)
          if (!isInk(back - thickest * across) && !isInk(back + thickest * across)) grey[back] = 255;
        run = goesOn ? run + 1 : 0;
      }
  };
  erase(1, width, width);
  erase(width, 1, grey.length / width);
}

process.on("message", async (/** @type {import("./pages.ts").Request} */ request) => {
  await startAfresh();
  process.send?.(serialize(answer(request)));
});
