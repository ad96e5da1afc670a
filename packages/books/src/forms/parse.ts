import { quote } from "@banking-tool/sdk";
import { choice, fields, listOf, mapOf, type Path, readYaml, text } from "@banking-tool/yaml";
import * as v from "valibot";
import { filled, partsSchema } from "../rules/parse.ts";
import { isMap } from "../rules/parse-match.ts";
import { FIELD_REFERENCE, FIELD_TYPES, type FormDefinition, type FormField } from "./model.ts";

const fieldDetails = fields(
  {
    type: v.optional(choice(FIELD_TYPES), "text"),
    label: v.optional(text),
    default: v.optional(text),
    choices: v.optional(listOf(text)),
  },
  { prompt: "label", options: "choices" },
);
const typeAlone = v.pipe(
  choice(FIELD_TYPES),
  v.transform((type) => ({ type })),
);
const fieldSchema = v.lazy(
  (input): v.GenericSchema<unknown, Partial<FormField> & Pick<FormField, "type">> =>
    isMap(input) ? fieldDetails : typeAlone,
);

const optional = v.optional(text);
const rowSchema = fields(
  {
    account: filled,
    amount: filled,
    payee: filled,
    date: optional,
    currency: optional,
    purpose: optional,
    category: optional,
    note: optional,
    check: optional,
    tags: v.optional(listOf(text)),
    split: v.optional(partsSchema),
  },
  { memo: "purpose", description: "purpose" },
);

const SCHEMA = fields({
  forms: v.optional(mapOf(fields({ title: optional, fields: v.optional(mapOf(fieldSchema)), row: rowSchema }))),
});

/** Throws a `FormatError` with the line of the first mistake. */
export function parseForms(source: string, file: string): FormDefinition[] {
  const { value, error } = readYaml(source, SCHEMA, { file, code: "bad-forms" });
  return Object.entries(value.forms ?? {}).map(([name, { title, fields: declared = {}, row }]) => {
    for (const [key, texts] of Object.entries(row)) {
      const path: Path = ["forms", name, "row", key];
      for (const [reference, plain, bracketed] of JSON.stringify(texts).matchAll(FIELD_REFERENCE)) {
        const field = plain ?? bracketed;
        if (field === undefined || Object.hasOwn(declared, field)) continue;
        throw error(
          path,
          `${reference} is no field of the form ${quote(name)}. Add it, or write $$ for a dollar sign.`,
        );
      }
    }
    if (row.category && row.split)
      throw error(["forms", name, "row", "split"], "a row has a category or a split. Keep one.");
    const all = Object.entries(declared).map(([key, field]) => ({ ...field, name: key, label: field.label || key }));
    return { name, title, fields: all, row };
  });
}
