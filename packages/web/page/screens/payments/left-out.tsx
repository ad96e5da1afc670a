import type { VNode } from "preact";
import { Field } from "../../parts/forms.tsx";

export function LeftOutField(): VNode {
  return <Field label="Columns to leave out" name="leftOut" hint="Their titles, with semicolons between them." />;
}

export function titlesIn(leftOut = ""): string[] {
  return leftOut.split(";").flatMap((title) => title.trim() || []);
}
