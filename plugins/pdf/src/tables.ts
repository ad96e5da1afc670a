import { ZERO } from "@banking-tool/sdk";
import { directionOf } from "@banking-tool/table";
import { withTotalsAsHeadings } from "./day-totals.ts";
import { kindBefore } from "./figures.ts";
import { cellsInOrder, flowingColumns, withDashesApart } from "./flowing.ts";
import { type Column, type Header, headerAt, holdsDates, holdsMoney, SUMMARY_NAME, unnamed } from "./headers.ts";
import { gapBetween, type Line, nearest, overlap } from "./lines.ts";
import { withDatesFromBelow } from "./row-dates.ts";
import { hasLetters, isText, type Token } from "./tokens.ts";

/** The lines from one header to the next. */
export interface PageTable {
  header?: Header;
  lines: readonly TableLine[];
}

export interface Cell {
  token: Token;
  column: Column;
}

/** A line as its table's columns divide it. */
export interface TableLine {
  line: Line;
  /** The booking date first. */
  dates: Cell[];
  amounts: Cell[];
  balance?: Token;
  texts: Token[];
}

export function tablesOf(lines: readonly Line[]): PageTable[] {
  const found: { header?: Header; lines: Line[] }[] = [{ lines: [] }];
  for (const line of lines) {
    const current = found.at(-1);
    if (!current || line.isAside || line.index <= (current.header?.to ?? -1)) continue;
    const header = headerAt(line, lines);
    if (!header) current.lines.push(line);
    else {
      while ((current.lines.at(-1)?.index ?? -1) >= header.from) current.lines.pop();
      found.push({ header, lines: [] });
    }
  }
  return found.map(({ header: named, lines: own }) => {
    const header = named && { ...named, columns: named.columns.map((column) => byContent(column, named, own)) };
    const divided = withTotalsAsHeadings(divide(withDashesApart(own.flatMap(sideBySide), header), header));
    return { header, lines: header && !header.columns.some(holdsDates) ? withDatesFromBelow(divided) : divided };
  });
}

/** "Wert" and "Valeur" mean an amount in some tables, and the value date in others. */
function byContent(column: Column, { columns }: Header, lines: readonly Line[]): Column {
  if (column.kind === "amount" && isBalanceAfterSides(column, columns, lines)) return { ...column, kind: "balance" };
  // Charges that stand after the balance are not in it yet.
  const kinds = columns.filter(({ right }) => right < column.left).map(({ kind }) => kind);
  if (column.kind === "out" && kinds.includes("amount") && kinds.includes("balance"))
    return { ...column, kind: "figure" };
  if (!columns.some(holdsDates)) return isDatedThroughout(column, lines) ? { ...column, kind: "date" } : column;
  const under = lines.flatMap(({ tokens }) => tokens.filter((token) => overlap(token, column) > 0));
  // A note above the table, such as "*Indicates posting date", names no column.
  if (holdsDates(column) && column.name.startsWith("*")) return { ...column, kind: "text", roles: new Map() };
  if (column.kind !== "amount") return column;
  const isDates = under.filter(({ date }) => date).length > 2 * under.filter(({ money }) => money).length;
  return isDates ? { ...column, kind: "valueDate", roles: new Map() } : column;
}

/** Whatever a column is called, a date beside most amounts makes it theirs. */
function isDatedThroughout(column: Column, lines: readonly Line[]): boolean {
  const rows = lines.filter(({ tokens }) => tokens.some(({ money }) => money?.sure));
  const dated = rows.filter(({ tokens }) => tokens.some((token) => token.date && overlap(token, column) > 0));
  return column.kind === "text" && column.roles.size === 0 && dated.length * 2 > rows.length;
}

/** After money in and money out, a last "Amount" that does not repeat them is what the account then holds. */
function isBalanceAfterSides(column: Column, columns: readonly Column[], lines: readonly Line[]): boolean {
  const kinds = columns.map(({ kind }) => kind);
  if (column !== columns.at(-1) || kinds.includes("balance") || !kinds.includes("in") || !kinds.includes("out"))
    return false;
  const pairs = lines.map(({ tokens }) => tokens.slice(-2).flatMap(({ money }) => (money?.sure ? money.size : [])));
  return (
    pairs.filter(([one, other]) => other && one !== other).length >
    pairs.filter(([one, other]) => other && one === other).length
  );
}

/** Cheques and daily balances are often listed two or three abreast. */
function sideBySide(line: Line): Line[] {
  const groups: Token[][] = [[]];
  for (const token of line.tokens) {
    const group = groups.at(-1) ?? [];
    if (group.at(-1)?.money?.sure && group.some((each) => each.date) && !token.money?.sure) groups.push([token]);
    else group.push(token);
  }
  const isEntry = (group: Token[]): boolean =>
    group.filter((token) => token.date).length === 1 &&
    group.filter((token) => token.money?.sure).length === 1 &&
    group.every((token) => !isText(token) || token.text.length < 16);
  const [first = []] = groups;
  // A row's value date and balance would pass for an entry, but have no words as the row has.
  const hasWords = (group: Token[]): boolean => group.some(({ text, date }) => !date && /\p{L}{4}/u.test(text));
  if (groups.length === 1 || !groups.every((group) => isEntry(group) && hasWords(group) === hasWords(first)))
    return [line];
  // Each is moved under the first, whose columns then serve for all.
  return groups.map((group) => {
    const shift = (group.at(-1)?.right ?? 0) - (first.at(-1)?.right ?? 0);
    return {
      ...line,
      tokens: group.map((token) => ({ ...token, left: token.left - shift, right: token.right - shift })),
    };
  });
}

function divide(lines: readonly Line[], header: Header | undefined): TableLine[] {
  const dated = datedLines(lines, header);
  const hasAmount = ({ tokens }: Line): boolean => tokens.some(({ money }) => money?.sure);
  const own = dated.flatMap(({ line, dates }) => (dates.length > 0 && !isDayHeading(line) ? line : []));
  // A date may stand higher than its row's amounts.
  const marked = dated.filter(({ line, dates }) => dates.length > 0 || hasAmount(line));
  const lower = marked.flatMap(({ line }, at) => (marked[at - 1]?.dates.length && hasAmount(line) ? line : []));
  const rows = (header || lower.length > 2) && !own.some(hasAmount) ? lower : own;
  const flowing = flowingColumns(rows.length > 0 ? rows : own, header);
  const columns = flowing ?? moneyColumns(rows, header);
  const usual = rows.flatMap((row) => numbersOn(row, header)).filter((token) => token.money?.sure);
  const isTabular = usual.length > 0 && usual.every((token) => token.apart);
  // A long line of text may reach into a column, and end in an amount.
  const isProse = (token: Token): boolean =>
    isTabular && !token.apart && !usual.some(({ right }) => Math.abs(right - token.right) < 2);
  const cellsByPlace = (line: Line): Cell[] =>
    numbersOn(line, header).flatMap((token) => {
      const column = isProse(token) ? undefined : columnFor(token, columns, header);
      return column ? { token, column } : [];
    });
  return dated.map(({ line, dates }) => {
    if (rows === lower && isDayHeading(line)) return { line, dates, amounts: [], texts: [] };
    const cells = flowing ? cellsInOrder(line, flowing) : cellsByPlace(line);
    const [last, before] = cells.filter(({ token }) => token.money?.size !== ZERO).reverse();
    // The names may be spaced otherwise than the rows.
    const isRagged =
      columns.at(-1)?.kind === "balance" && before && last === cells.at(-1) && last?.column.kind !== "fee";
    const balance =
      cells.findLast(({ column }) => column.kind === "balance") ?? (isRagged && dates.length > 0 ? last : undefined);
    const amounts = cells.filter((cell) => cell !== balance && cell.column.kind !== "figure");
    const used = new Set([...dates, ...amounts, balance].map((cell) => cell?.token));
    return { line, dates, amounts, balance: balance?.token, texts: line.tokens.filter((token) => !used.has(token)) };
  });
}

/** As in "4 March, balance: 90.00". */
function isDayHeading({ tokens }: Line): boolean {
  const [day, , figure] = tokens;
  return day?.date !== undefined && figure?.money !== undefined && !figure.apart && kindBefore(tokens, 2) === "balance";
}

/** A description may wrap so that a date begins a line. That line starts where the description does. */
function datedLines(lines: readonly Line[], header: Header | undefined): Pick<TableLine, "line" | "dates">[] {
  let description: Token | undefined;
  return lines.map((line, at) => {
    if (gapBetween(lines[at - 1] ?? line, line) > 1) description = undefined;
    const [first] = line.tokens;
    if (first?.date && description && Math.abs(first.left - description.left) < 2) return { line, dates: [] };
    const dates = datesOn(line, header);
    const [date] = dates;
    if (date) description = line.tokens.find((token) => token.left > date.token.left && hasLetters(token));
    return { line, dates };
  });
}

function datesOn({ tokens }: Line, named: Header | undefined): Cell[] {
  const header = named?.columns.some(holdsDates) ? named : undefined;
  const cells: Cell[] = [];
  tokens.forEach((token, at) => {
    const before = tokens[at - 1];
    if (!token.date || (before && isText(before) && SUMMARY_NAME.test(before.text))) return;
    const under = header && nearest(token, header.columns);
    const leads = tokens
      .slice(0, at)
      .every((each) => each.date || (isText(each) ? each.text.length < 5 : !each.money?.sure));
    const isAlone = token.apart && (tokens[at + 1]?.apart ?? true);
    if (under && holdsDates(under)) {
      if (
        leads ||
        token.apart ||
        (overlap(under, token) > 0 && (before?.money || (before?.apart && /^\S*\d\S*$/.test(before.text))))
      )
        cells.push({ token, column: under });
    } else if (
      header
        ? cells.length === at && (at > 0 || (isAlone && under?.roles.size === 0) || token.left < textStart(header))
        : leads || isAlone
    ) {
      cells.push({ token, column: unnamed(token, "date") });
    }
  });
  // Beside the day of the purchase, a date of any other name is that of the booking.
  const rank = ({ column: { roles, kind } }: Cell): number =>
    roles.has("bookingDate")
      ? 0
      : kind === "valueDate"
        ? 3
        : roles.has("transactionDate") && !roles.has("date")
          ? 2
          : 1;
  return cells.sort((a, b) => rank(a) - rank(b));
}

function textStart({ columns }: Header): number {
  return (columns.find(({ kind }) => kind === "text")?.left ?? Number.POSITIVE_INFINITY) - 5;
}

/** Those that stand alone, end the line or follow the date, unlike the figures within a description. */
function numbersOn({ tokens }: Line, header: Header | undefined): Token[] {
  return tokens.filter((token, at) => {
    const next = tokens[at + 1];
    if (!token.money) return false;
    if (token.money.sure && header && isSetUnder(token, header)) return true;
    if (
      token.money.sure &&
      token.apart &&
      tokens[at - 1]?.date &&
      tokens.slice(at + 1).every((each) => !each.money?.sure)
    )
      return true;
    return token.apart
      ? !next ||
          next.apart ||
          !isText(next) ||
          next.text.length < 3 ||
          directionOf(next.text) ||
          /^\d\d:\d\d$/.test(next.text)
      : tokens.slice(at).every((each) => each.money || !/[\p{L}\d)%]/u.test(each.text));
  });
}

/** A long description may run into an amount, and a note in the margin may begin right after one. */
function isSetUnder(token: Token, { columns }: Header): boolean {
  return columns.filter(holdsMoney).some((column) => {
    const isFlush = Math.abs(column.left - token.left) < 1 || Math.abs(column.right - token.right) < 1;
    return isFlush || (token.apart && column === columns.at(-1) && overlap(column, token) > 0);
  });
}

/** The header's, or else the places where the rows have their amounts. */
function moneyColumns(rows: readonly Line[], header: Header | undefined): Column[] {
  const numbers = rows.map((row) => numbersOn(row, header));
  const hasCents = numbers.filter((row) => row.some((token) => token.money?.sure)).length * 4 > rows.length;
  const amounts = numbers.map((row) =>
    row.filter((token) => (hasCents ? token.money?.sure : /\D/.test(token.text) || token === row.at(-1))),
  );
  const named = header?.columns.filter(holdsMoney) ?? [];
  const found: Column[] = [];
  for (const token of amounts.flat()) {
    if (header && columnFor(token, named, header)) continue;
    const under = header && nearest(token, header.columns);
    if (under && named.length > 0 && (under.roles.size > 0 || !token.apart)) continue;
    if (named.some(({ kind }) => kind === "amount") && isLoneExtra(token, amounts)) continue;
    if (!found.some((column) => overlap(column, token) > 0))
      found.push(unnamed(token, "amount", (named.length > 0 && under?.name) || `at ${Math.round(token.right)}`));
  }
  const columns = [...named, ...found].sort((a, b) => a.right - b.right);
  const last = columns.at(-1);
  if (!last || !found.includes(last) || named.some(({ kind }) => kind === "balance")) return columns;
  // A last column that never stands without another amount holds the balance.
  const filled = amounts.filter((row) => row.some((token) => overlap(token, last) > 0));
  const beside = filled.filter((row) => row.filter((token) => token.money?.size !== ZERO).length > 1);
  if (beside.length > 0 && beside.length >= filled.length * 0.6) last.kind = "balance";
  return columns;
}

/** One figure after one row's amount is a note beside the table, and makes no column. */
function isLoneExtra(token: Token, rows: readonly Token[][]): boolean {
  const sharing = rows.filter((row) => row.some((each) => overlap(each, token) > 0));
  return rows.length > 1 && sharing.length === 1 && sharing[0]?.[0] !== token;
}

function columnFor(token: Token, columns: readonly Column[], header: Header | undefined): Column | undefined {
  const covering = nearest(token, columns);
  if (!covering || overlap(covering, token) > 0) return covering;
  if (!header) return undefined;
  // A name may stand at the left of its column, and the amounts at the right.
  const before = header.columns.findLast((column) => column.left <= token.left);
  const closest = nearest(token, header.columns);
  const width = token.right - token.left;
  if (closest && columns.includes(closest))
    return -overlap(closest, token) < (token.money?.sure ? 4 * width : 30) ? closest : undefined;
  return before && columns.includes(before) && token.money?.sure ? before : undefined;
}
