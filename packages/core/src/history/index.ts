export { deleteHistory, hasHistory } from "../store/history/accounts.ts";
export { mergeHistories } from "./merge-histories.ts";
export { recordDelivery } from "./record.ts";
export type * from "./types.ts";
