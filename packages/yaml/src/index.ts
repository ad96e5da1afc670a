export { type Path, readYaml, type YamlFile } from "./read.ts";
export { choice, fields, flag, listOf, looseFields, mapOf, text, textAs } from "./schemas.ts";
