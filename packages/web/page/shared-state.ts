import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside the components, and redraws those that use it. */
export class Shared<Value> {
  readonly #listeners = new Set<(held: { value: Value }) => void>();

  constructor(public value: Value) {}

  set(value: Value): void {
    this.value = value;
    for (const listener of this.#listeners) listener({ value });
  }

  listen(listener: (held: { value: Value }) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }
}

export function useShared<Value>(shared: Shared<Value>): Value {
  const [, redraw] = useState({ value: shared.value });
  useLayoutEffect(() => shared.listen(redraw), [shared]);
  return shared.value;
}
