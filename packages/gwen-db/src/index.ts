export { unescapeText } from "./escapes.ts";
export {
  accountFromFields,
  dayField,
  entryFromFields,
  type FieldSource,
  moneyField,
  transactionFromFields,
} from "./fields-in.ts";
export { entryFields, type FieldStyle, fieldReader, transactionFields } from "./fields-out.ts";
export { Group, type Variable } from "./group.ts";
export { parseGwenDb } from "./parse.ts";
export { readPinFile } from "./pin-file.ts";
export { field, readSettingsFolder, type SettingsFolder } from "./settings-folder.ts";
export { SOURCE_FIELDS } from "./text-fields.ts";
export { type Money, parseValue, writeValue } from "./values.ts";
export { type Variables, writeGroup, writeLongGroup } from "./write.ts";
