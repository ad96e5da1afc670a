export function toColumn(value: unknown): string | null {
  return value === undefined ? null : JSON.stringify(value);
}

export function fromColumn<Value>(text: string | null): Value | undefined {
  return text === null ? undefined : (JSON.parse(text) as Value);
}
