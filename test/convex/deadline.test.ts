import { expect, it } from "vitest";
import { beforeDeadline } from "../../src/convex/deadline.js";
import { valueOf } from "../../src/convex/evaluate.js";
import type { Supremum } from "../../src/convex/function.js";

it("leaves a maximisation when its time is up, and keeps nothing of it", () => {
  const argument = { kind: "coordinate", position: 0 } as const;
  const sine: Supremum = {
    kind: "supremum",
    sets: [{ kind: "box", lower: [0], upper: [3] }],
    pieces: [{ slopes: [], offset: { kind: "call", name: "sin", argument } }],
  };
  expect(beforeDeadline(0, () => valueOf(sine, []))).toBeUndefined();
  expect(valueOf(sine, [])).toBeCloseTo(1, 9);
});

it("lets other failures through", () => {
  expect(() => beforeDeadline(0, () => JSON.parse("{"))).toThrow(SyntaxError);
});
