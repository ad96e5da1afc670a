export type Group<Item> = [Item, ...Item[]];

/** `Map.groupBy`, which Node 20 lacks. Items without a key are left out. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key | undefined,
): Map<Key, Group<Item>> {
  const groups = new Map<Key, Group<Item>>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first of the items with the highest score. Those without a score are out of the running. */
export function best<Item>(items: Iterable<Item>, scoreOf: (item: Item) => number | undefined): Item | undefined {
  let winner: Item | undefined;
  let top = Number.NEGATIVE_INFINITY;
  for (const item of items) {
    const score = scoreOf(item);
    if (score !== undefined && score > top) [winner, top] = [item, score];
  }
  return winner;
}

/** By code unit, so that no locale changes an outcome. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
