import type { RowChanges } from "@banking-tool/client";
import { call } from "../../connection.ts";
import { noteCategories } from "../../parts/category-field.tsx";
import { tell } from "../../parts/toasts.tsx";
import { count } from "../../wording.ts";

export function tagsIn(text: string | undefined): string[] {
  return text?.split(/[\s,#]+/).filter(Boolean) ?? [];
}

/** Saves, and offers to take it back. */
export async function saveChanges(ids: string[], changes: RowChanges): Promise<void> {
  if (Object.values(changes).every((value) => value === undefined)) return;
  const undo = await call("editRows", { ids, changes });
  if (typeof changes.category === "string") noteCategories([changes.category]);
  tell(`Changed ${count(ids.length, "transaction")}.`, () => call("undoEdit", { undo }));
}
