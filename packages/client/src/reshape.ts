export { type ContextFilter, narrowContext, type SuppliedDetails, supplyDetails } from "@banking-tool/books";
