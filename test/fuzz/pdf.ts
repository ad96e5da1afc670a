import { checkContext } from "../../packages/core/src/deliveries/check-context.ts";
import { readPdf, readPrinted } from "../pdf/support.ts";
import { pdfOf } from "../support/pdf.mjs";
import { printedStatement } from "../support/printed-statements.mjs";
import { mutate } from "./mutate.ts";

const pagesFrom = (dice) => printedStatement(dice.below(1000)).pages;

/** A line for each text and its place, so that mutations move texts as well as change them. */
const written = (pages) =>
  Buffer.from(
    pages
      .map((page) => page.map(({ x, y, right, text }) => `${x}\t${y}\t${right ? "r" : ""}\t${text}\n`).join(""))
      .join("\f"),
  );

const parsed = (bytes) =>
  String(bytes)
    .split("\f")
    .map((page) =>
      page.split("\n").flatMap((line) => {
        const [x, y, right, text] = line.split("\t");
        return text && Number.isFinite(x * y) ? { x: Number(x), y: Number(y), right, text } : [];
      }),
    );

export const pdfTargets = {
  pdf: () => async (dice, keep) => {
    const file = pdfOf(pagesFrom(dice), { sideways: dice.oneIn(4) });
    checkContext(await readPdf(keep(mutate(file, dice))), "the importer");
  },
  // Damage to the file seldom gets past its compression to the code that reads the words.
  "pdf-words": () => async (dice, keep) => {
    const input = keep(mutate(written(pagesFrom(dice)), dice, written(pagesFrom(dice))));
    checkContext(await readPrinted(parsed(input)), "the importer");
  },
};
