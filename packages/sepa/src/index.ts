export { firstCollectionDay, isBusinessDay } from "./calendar.ts";
export { transliterate } from "./characters.ts";
export { writeDocument } from "./document.ts";
export { carriesAddresses, DEBIT_FORMATS, GERMAN_FORMATS, TRANSFER_FORMATS } from "./formats.ts";
export { NAME_LENGTH, PURPOSE_LENGTH } from "./review.ts";
export { type CheckedOrder, checkOrder, leavesEea, type OrderRequest } from "./rules.ts";
