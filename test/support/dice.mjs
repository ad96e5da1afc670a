/** Random choices that one seed always repeats. */
export function diceFor(seed) {
  let state = seed;
  /** A whole number from 0 to `bound - 1`, by SplitMix32. */
  function below(bound) {
    state = (state + 0x9e3779b9) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * bound);
  }
  return { below, oneIn: (count) => below(count) === 0, pick: (items) => items[below(items.length)] };
}
