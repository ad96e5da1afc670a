import fc from "fast-check";
import { expect, it } from "vitest";
import { without } from "./groups.ts";

it("leaves out what is taken, in whatever order and however often", () => {
  const items = [1, 2, 3, 4, 5, 6];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...items)), (taken) => {
      expect(without(items, taken)).toEqual(items.filter((item) => !taken.includes(item)));
    }),
    { seed: 1 },
  );
});
