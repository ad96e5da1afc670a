/** An element without its namespace. Of the attributes, ISO 20022 needs only `Ccy`. */
export interface Element {
  /** In lower case. */
  name: string;
  line: number;
  text: string;
  currency: string | undefined;
  parent: Element | undefined;
  children: Element[];
}

const stepsOfPath = new Map<string, string[]>();

function steps(path: string): string[] {
  let names = stepsOfPath.get(path);
  if (!names) {
    names = path.toLowerCase().split("/");
    stepsOfPath.set(path, names);
  }
  return names;
}

/** The first element at a path such as `Acct/Id/IBAN`. */
export function find(start: Element | undefined, path: string): Element | undefined {
  if (!start) return undefined;
  let element: Element | undefined = start;
  for (const name of steps(path)) {
    element = childNamed(element, name);
    if (!element) break;
  }
  return element;
}

function childNamed(parent: Element, name: string): Element | undefined {
  for (const child of parent.children) if (child.name === name) return child;
  return undefined;
}

/** Every element at a path. */
export function findAll(start: Element | undefined, path: string): Element[] {
  let elements = start ? [start] : [];
  for (const name of steps(path)) {
    const next: Element[] = [];
    for (const element of elements) for (const child of element.children) if (child.name === name) next.push(child);
    elements = next;
  }
  return elements;
}

/** The text at the first of the paths that has any. Versions of a message differ in little but their paths. */
export function textAt(start: Element | undefined, ...paths: string[]): string | undefined {
  if (!start) return undefined;
  for (const path of paths) {
    const text = find(start, path)?.text;
    if (text) return text;
  }
  return undefined;
}

/** Like `textAt`, in capitals. */
export function codeAt(start: Element | undefined, ...paths: string[]): string | undefined {
  return textAt(start, ...paths)?.toUpperCase();
}

/** All the texts at all the paths. */
export function textsAt(start: Element | undefined, ...paths: string[]): string[] {
  const texts: string[] = [];
  if (!start) return texts;
  for (const path of paths) for (const { text } of findAll(start, path)) if (text) texts.push(text);
  return texts;
}
