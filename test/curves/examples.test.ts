import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/node/package-path.js";
import { solveText } from "./solve.js";

const solveExample = (name: string) =>
  solveText(readFileSync(packagePath("examples", name), "utf8"));

it("chebyshev.qla reaches its error at five points with alternating signs, so it is the best", async () => {
  const { status, objective, values } = await solveExample("chebyshev.qla");
  const errors = Array.from({ length: 4001 }, (_, k) => k / 2000 - 1).map(
    (t) => Math.exp(t) - (values!.c as number[]).reduce((sum, c, k) => sum + c * t ** k, 0),
  );
  const signs = errors.filter((error) => Math.abs(error) > objective! - 1e-6).map(Math.sign);
  expect(status).toBe("optimal");
  expect(Math.max(...errors.map(Math.abs))).toBeCloseTo(objective!, 7);
  expect(signs.filter((sign, k) => sign !== signs[k - 1])).toHaveLength(5);
});

it("support-equation.qla solves x² + y² = 1 and 4x² + y²/4 = 1", async () => {
  const { values } = await solveExample("support-equation.qla");
  expect(values!.x).toEqual([1, 2].map((entry) => expect.closeTo(entry / Math.sqrt(5), 7)));
});

it("quasidifferential.qla gives the derivative along a direction that it was not shown", async () => {
  const { objective, values } = await solveExample("quasidifferential.qla");
  const along = (name: string) => (values![name] as number[][]).map(([x, y]) => 3 * x - y);
  expect(objective).toBeCloseTo(0, 7);
  expect(Math.min(...along("V")) + Math.max(...along("W"))).toBeCloseTo(3 - 2, 6);
});
