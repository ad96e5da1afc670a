import {
  type FormField,
  type Forms,
  isBankingError,
  quote,
  type StoredTransaction,
  UsageError,
} from "@banking-tool/client";
import type { Session } from "../../session.ts";

/** Takes `FIELD=VALUE` words. A terminal is asked for all fields if none is given, else for those that have no default. */
export async function addThroughForm(
  session: Session,
  name: string,
  words: readonly string[],
): Promise<StoredTransaction> {
  const { forms } = (await session.banking()).books;
  const values = new Map<string, string>();
  for (const word of words) {
    const [, field, value = ""] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (!field) throw new UsageError("bad-field", `Write FIELD=VALUE, not ${quote(word)}.`);
    if (values.has(field)) throw new UsageError("bad-field", `${field} is given twice.`);
    values.set(field, value);
  }
  for (const field of session.prompt ? (await forms.get(name)).fields : []) {
    const isOpen = !values.has(field.name) && (words.length === 0 || field.default === undefined);
    if (isOpen) values.set(field.name, await ask(session, forms, field));
  }
  return forms.add(name, Object.fromEntries(values));
}

async function ask(session: Session, forms: Forms, field: FormField): Promise<string> {
  const hints = [field.choices && `(${field.choices.join(", ")})`, field.default && `[${field.default}]`];
  const typed = (await session.prompt?.text([field.label, ...hints].filter(Boolean).join(" "))) ?? "";
  try {
    await forms.check(field, typed);
    return typed;
  } catch (error) {
    if (!isBankingError(error)) throw error;
    session.messages.warn(error.message);
    return ask(session, forms, field);
  }
}
