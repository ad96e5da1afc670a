export { type OfxDateTime, readOfxDateTime, readOfxDay, writeOfxDateTime } from "./date-time.ts";
export type { OfxElement } from "./element.ts";
export { declaredCharset, type OfxHeader } from "./header.ts";
export { type OfxDocument, parseOfx } from "./parse.ts";
export type { EntryHandler } from "./tree.ts";
export { aggregate, leaf, type OfxChildren, type OfxNode, type OfxWriteOptions, streamOfx, writeOfx } from "./write.ts";
