export interface Variable {
  /** As written: names are never unescaped. */
  name: string;
  values: string[];
}

/** A group of GWEN_DB text. Look-ups ignore case and take paths such as `params/delimiter`. */
export class Group {
  /** In lower case; empty for the whole file. */
  readonly name: string;
  readonly line: number;
  /** By name in lower case, in the order of the file. */
  readonly variables = new Map<string, Variable>();
  /** In the order of the file; a repeated name gives several. */
  readonly children: Group[] = [];

  constructor(name: string, line: number) {
    this.name = name.toLowerCase();
    this.line = line;
  }

  /** The first group at a path. */
  group(path: string): Group | undefined {
    let group: Group | undefined = this;
    for (const name of path.toLowerCase().split("/")) group = group?.children.find((child) => child.name === name);
    return group;
  }

  /** Every group at a path, through all repeats on the way. */
  groups(path: string): Group[] {
    let groups: Group[] = [this];
    for (const name of path.toLowerCase().split("/")) {
      groups = groups.flatMap((group) => group.children.filter((child) => child.name === name));
    }
    return groups;
  }

  /** All values of a variable; none if it is absent. */
  values(path: string): string[] {
    const slash = path.lastIndexOf("/");
    const owner = slash === -1 ? this : this.group(path.slice(0, slash));
    return owner?.variables.get(path.slice(slash + 1).toLowerCase())?.values ?? [];
  }

  /** The first value of a variable. */
  text(path: string): string | undefined {
    return this.values(path)[0];
  }
}
