import { createHash } from "node:crypto";
import { type Amount, parseAmount } from "@banking-tool/sdk";

/** Random choices that depend on their key alone. */
export class Dice {
  #state: number;

  constructor(...key: (string | number)[]) {
    this.#state = createHash("sha256").update(key.join("/")).digest().readUInt32BE() | 1;
  }

  /** A whole number from `low` to `high`, both included. */
  roll(low: number, high: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return low + ((this.#state >>> 0) % (high - low + 1));
  }

  pick<Item>(items: readonly [Item, ...Item[]]): Item {
    return items[this.roll(0, items.length - 1)] ?? items[0];
  }

  /** From `low` to `high` dollars, with any cents. */
  dollars(low: number, high: number): Amount {
    return parseAmount(`${this.roll(low, high)}.${this.roll(0, 9)}${this.roll(0, 9)}`);
  }
}
