import type { SplitPart } from "../rules/model.ts";

export const FIELD_TYPES = ["text", "number", "date", "account", "currency"] as const;

export interface FormField {
  name: string;
  /** What to ask. By default, the name. */
  label: string;
  type: (typeof FIELD_TYPES)[number];
  /** A field without one must be given. A date's may be `today`. */
  default?: string;
  /** The only values that it takes. */
  choices?: string[];
}

/** A way to enter a row by hand. */
export interface Form {
  name: string;
  title?: string;
  fields: FormField[];
}

/** The row that a form makes. Its texts may hold `$field`. */
export interface RowTemplate {
  account: string;
  amount: string;
  payee: string;
  date?: string;
  currency?: string;
  purpose?: string;
  category?: string;
  note?: string;
  check?: string;
  tags?: string[];
  split?: SplitPart[];
}

export interface FormDefinition extends Form {
  row: RowTemplate;
}

/** `$name`, `$<name>`, and `$$` for a dollar sign. */
export const FIELD_REFERENCE = /\$(?:(\p{L}[\p{L}\d_]*)|<([^>]+)>|\$)/gu;
