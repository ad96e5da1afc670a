/** Tests run most code too briefly to repay its optimising, so V8 begins that later and does less of it. */
export const ENGINE_FLAGS = [
  "--no-turbo-escape",
  "--max-inlined-bytecode-size-cumulative=150",
  "--no-flush-bytecode",
  // Later versions lack this flag, and have a cheaper compiler for such code.
  ...(process.versions.node.startsWith("20.") ? ["--interrupt-budget=400000"] : []),
];
