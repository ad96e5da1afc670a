import { oneLine, quote, UsageError } from "@banking-tool/sdk";

export type Variable<Item> = (item: Item) => string | undefined;

const PART = /\$\(([^():]*)(?::(\d+))?\)|\$\$|\$|[^$]+/g;

/** Turns an AqBanking 6 template into a function that gives one line. Unknown names print nothing. */
export function compileTemplate<Item>(
  template: string,
  lookUp: (lowerCaseName: string) => Variable<Item> | undefined,
): (item: Item) => string {
  const parts = Array.from(template.matchAll(PART), ([text, name, width]): ((item: Item) => string) => {
    if (text === "$") {
      throw new UsageError("bad-template", `The template ${quote(template)} has a lone $. Write $(name), or $$ for $.`);
    }
    if (name === undefined) return () => (text === "$$" ? "$" : text);
    const variable = lookUp(name.toLowerCase());
    return (item) => shortened(oneLine(variable?.(item) ?? ""), Number(width));
  });
  return (item) => `${parts.map((part) => part(item)).join("")}\n`;
}

function shortened(text: string, width: number): string {
  return width > 0 ? [...text].slice(0, width).join("") : text;
}
