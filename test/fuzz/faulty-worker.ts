// Stands in for the worker, to show that the fuzzer notices each kind of fault.
process.on("message", ({ seed }) => {
  if (seed === 2) for (;;);
  if (seed === 3) process.exit(1);
  process.send({ outcome: "read" });
});
process.send(["faulty"]);
