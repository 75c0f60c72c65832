/** The first of each group of items whose `identityOf` is the same as JSON. */
export function distinct<Item>(items: readonly Item[], identityOf: (item: Item) => unknown = (item) => item): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => {
    const identity = JSON.stringify(identityOf(item));
    return !seen.has(identity) && seen.add(identity);
  });
}
