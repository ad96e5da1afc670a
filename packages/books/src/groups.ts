export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

/** The items but for those taken, each of which is among them once. It needs no set while both are in one order. */
export function without<Item>(items: readonly Item[], taken: readonly Item[]): Item[] {
  let next = 0;
  const rest: Item[] = [];
  for (const item of items) {
    if (item === taken[next]) next++;
    else rest.push(item);
  }
  const outOfOrder = new Set(taken.slice(next));
  return rest.filter((item) => !outOfOrder.has(item));
}
