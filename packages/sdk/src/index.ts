// Beside what plugins see, the core gets the functions that drive them.
export { consolidate } from "./consolidate.ts";
export { applyCorrections } from "./corrections.ts";
export * from "./public.ts";
export { findFormat, readStatements } from "./reading.ts";
