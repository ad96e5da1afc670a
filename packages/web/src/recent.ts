import { randomUUID } from "node:crypto";
import { BankingError } from "@banking-tool/client";

/** Keeps the last few of something between calls, each under an id for the page. */
export class Recent<Value> {
  readonly #values = new Map<string, Value>();

  constructor(
    readonly size: number,
    readonly whenGone: string,
  ) {}

  add(value: Value): string {
    const id = randomUUID();
    this.#values.set(id, value);
    for (const old of [...this.#values.keys()].slice(0, -this.size)) this.#values.delete(old);
    return id;
  }

  get(id: string): Value {
    const value = this.#values.get(id);
    if (value === undefined) throw new BankingError("expired", this.whenGone);
    return value;
  }
}
