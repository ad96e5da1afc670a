import { readStatements } from "@banking-tool/core";
import { readPages } from "../../plugins/pdf/src/import.ts";
import plugin from "../../plugins/pdf/src/index.ts";
import { leftOf, pageOf, TYPE_SIZE, widthOf } from "../support/pdf.mjs";

export const readPdf = async (bytes, options) =>
  (await readStatements(plugin.importers, { name: "f", bytes }, options)).context;

function wordsOf(item) {
  let left = leftOf(item);
  return item.text.split(" ").map((text) => {
    const word = {
      text,
      left,
      right: left + widthOf(text),
      top: item.y - TYPE_SIZE * 0.9,
      bottom: item.y + TYPE_SIZE * 0.2,
    };
    left = word.right + widthOf(" ");
    return word;
  });
}

/** Reads pages from their words on, without the process that each real PDF costs. */
export async function readPrinted(pages, options) {
  const words = pages.map((page) => ({ words: page.flatMap(wordsOf), isBlank: false }));
  const importer = { name: "pdf", detect: () => 1, import: (input, context) => readPages(words, input, context) };
  return (await readStatements([importer], { name: "f", bytes: Buffer.from("x") }, options)).context;
}

/** Reads lines whose cells are divided by `|`, and whose pages by a form feed. */
export const readText = (text, options) => readPrinted(text.split("\f").map(pageOf), options);

export const rowsOf = ({ transactions }) => transactions.map(({ date, amount }) => `${date} ${amount}`);
