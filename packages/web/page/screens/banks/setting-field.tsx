import type { SettingSpec, Settings } from "@banking-tool/client";
import type { VNode } from "preact";
import { type Choices, Field, Select, type Values } from "../../parts/forms.tsx";
import { settingLabel } from "../../wording.ts";

const YES_OR_NO: Choices = [
  ["true", "Yes"],
  ["false", "No"],
];

/** A setting that a provider declares, for a login or an account. */
export function SettingField({ spec, settings }: { spec: SettingSpec; settings: Settings }): VNode {
  const { name, description, type, choices, required } = spec;
  const isPath = type === "file" || type === "folder";
  const common = {
    label: settingLabel(name),
    name: `setting.${name}`,
    hint: isPath ? `${description}. Type its path.` : description,
    initial: settings[name]?.toString(),
    required: required && spec.default === undefined,
  };
  const listed = type === "boolean" ? YES_OR_NO : choices?.map((choice) => [choice, choice] as const);
  if (!listed) return <Field {...common} placeholder={spec.default?.toString()} />;
  return (
    <Select {...common} choices={[["", spec.default === undefined ? "" : `Default (${spec.default})`], ...listed]} />
  );
}

/** Null clears a setting. */
export function settingsIn(values: Values, specs: readonly SettingSpec[] = []): Record<string, string | null> {
  return Object.fromEntries(specs.map(({ name }) => [name, values[`setting.${name}`] ?? null]));
}
