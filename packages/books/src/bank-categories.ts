import type { Line } from "./lines.ts";

/** What banks file a row under when they do not know. */
const CATCH_ALL = new RegExp(
  `^(${[
    "other|others|other (expenses?|income|spending)|misc\\.?|miscellaneous|general|none|unknown|n/a|-+",
    "un(categori[sz]ed|classified|assigned)( \\w+)?|no category|not categori[sz]ed|category pending",
    "sonstiges?( (ausgaben|einnahmen))?|allgemeine?s?|unkategorisiert|nicht (kategorisiert|zugeordnet)",
    "(ohne|keine) kategorie|andere|verschiedenes|diverses?",
    "autres?( dépenses)?|divers|non (catégorisé|classé)e?s?|à catégoriser",
    "otros?( (gastos|ingresos))?|varios|sin (categoría|clasificar|categorizar)|outros|sem categoria",
    "altro|altre (spese|uscite|entrate)|varie|overige?|ongecategoriseerd",
    "övrigt|okategoriserat|annet|andet|muut?|inne|pozostałe|bez kategorii|ostatní|egyéb|прочее|その他|其他|기타",
  ].join("|")})$`,
  "iu",
);

/** Leaves a row without a category where its bank had none to give. Rules have seen the bank's word by then. */
export function dropCatchAll(line: Line): void {
  const { category } = line.row;
  if (line.categoryBy !== "bank" || !category) return;
  if (!category.split(/ ?[:>] ?| \/ /).every((part) => CATCH_ALL.test(part.trim()))) return;
  line.row = { ...line.row, category: undefined };
  line.categoryBy = undefined;
}
