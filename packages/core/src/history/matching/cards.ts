import type { Transaction } from "@banking-tool/sdk";
import { remembered } from "./remembered.ts";

const COLUMNS = {
  holder: /^(card ?(member|holder)( name)?|name on card|karteninhaber(in)?|kaartlid|kortmedlem|portador)$/i,
  number: /^(card (no\.?|number|#)|last 4( digits)?|kartennummer|final do cart[aã]o)$/i,
};

type Part = keyof typeof COLUMNS;

const columnsOf = remembered(({ sourceFields = {} }: Transaction): [Part, string][] =>
  Object.keys(sourceFields).flatMap((column) =>
    (["holder", "number"] as const).flatMap((part): [Part, string][] =>
      COLUMNS[part].test(column) ? [[part, column]] : [],
    ),
  ),
);

/** Whether two rows of one layout name two cards of the account, by the given part or else by either. */
export function differInCard(left: Transaction, right: Transaction, by?: Part): boolean {
  return columnsOf(left).some(([part, column]) => {
    const [own, other] = [left, right].map(({ sourceFields }) => sourceFields?.[column]?.toLowerCase());
    return (by ?? part) === part && Boolean(own && other) && own !== other;
  });
}

export function isOfSameCard(left: Transaction, right: Transaction): boolean {
  return columnsOf(left).some(([, column]) => right.sourceFields?.[column]) && !differInCard(left, right);
}

/** The columns that hold one name in all of a file's rows, as its card's holder does under any heading. */
export function namesThroughout(rows: readonly Transaction[]): Map<string, string> {
  const columns = rows.length > 1 ? Object.entries(rows[0]?.sourceFields ?? {}) : [];
  return new Map(
    columns.filter(([column, name]) => !/\d/.test(name) && rows.every((row) => row.sourceFields?.[column] === name)),
  );
}
