import type { Ref, VNode } from "preact";
import { call } from "../connection.ts";
import { Shared, useShared } from "../shared-state.ts";
import { Field } from "./forms.tsx";

const FOR_A_START = [
  "Expenses:Groceries",
  "Expenses:Home",
  "Expenses:Eating out",
  "Expenses:Travel",
  "Expenses:Health",
  "Expenses:Leisure",
  "Income:Work",
];

const known = new Shared<readonly string[] | undefined>(undefined);

/** Adds to what the field suggests. */
export function noteCategories(categories: readonly (string | undefined)[]): void {
  const all = [...(known.value ?? []), ...categories].filter((name): name is string => Boolean(name));
  known.set([...new Set(all)].sort());
}

let isAsked = false;

/** Finding them reads the whole history, so it is done once, when a field is first used. */
function loadOnce(): void {
  if (isAsked) return;
  isAsked = true;
  call("categories").then(noteCategories, () => {
    isAsked = false;
  });
}

interface Props {
  label?: string;
  name?: string;
  initial?: string;
  hint?: string;
  required?: boolean;
  whole?: boolean;
  inputRef?: Ref<HTMLInputElement>;
  onChange?(value: string): void;
}

export function CategoryField({ onChange, ...props }: Props): VNode {
  const used = useShared(known) ?? [];
  const suggestions = used.length < FOR_A_START.length ? [...new Set([...used, ...FOR_A_START])] : used;
  function change(value: string): void {
    loadOnce();
    onChange?.(value);
  }
  return <Field label="Category" name="category" {...props} suggestions={suggestions} onChange={change} />;
}
