const NO_CHILDREN: readonly OfxElement[] = Object.freeze([]);

/** A leaf with a value, or an aggregate with children. Names are in capitals, without a namespace. */
export class OfxElement {
  readonly name: string;
  readonly line: number;
  /** Trimmed and unescaped. Empty for an aggregate. */
  readonly value: string;
  readonly children: readonly OfxElement[];

  constructor(name: string, line: number, value: string, children: readonly OfxElement[] = NO_CHILDREN) {
    this.name = name;
    this.line = line;
    this.value = value;
    this.children = children;
  }

  /** The first child with this name. */
  child(name: string): OfxElement | undefined {
    const { children } = this;
    for (let index = 0; index < children.length; index++) {
      if (children[index]?.name === name) return children[index];
    }
    return undefined;
  }

  /** The value of a child. An empty leaf counts as missing. */
  text(name: string): string | undefined {
    return this.child(name)?.value || undefined;
  }

  /** Whether a child says `Y`. */
  flag(name: string): boolean {
    return this.text(name)?.toUpperCase() === "Y";
  }

  /** The child with this name, or else the first such element at any depth. */
  find(name: string): OfxElement | undefined {
    const own = this.child(name);
    if (own) return own;
    for (const child of this.children) {
      const found = child.find(name);
      if (found) return found;
    }
    return undefined;
  }

  /** The value of what `find` finds. An empty leaf counts as missing. */
  findText(name: string): string | undefined {
    return this.find(name)?.value || undefined;
  }

  /** Every element below this one whose name is or matches `name`, in the document's order. */
  findAll(name: string | RegExp): OfxElement[] {
    const found: OfxElement[] = [];
    const visit = (element: OfxElement): void => {
      if (typeof name === "string" ? element.name === name : name.test(element.name)) found.push(element);
      element.children.forEach(visit);
    };
    this.children.forEach(visit);
    return found;
  }
}
