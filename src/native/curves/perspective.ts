// In the lifted hull, a disjunct with weight λ holds its own copies of t and z, and t >= f(z)
// becomes its perspective: t >= λ·f(z / λ). That is convex, and its tangents are those of f with
// the offset multiplied by λ.
import { isConvex } from "../../convex/function.js";
import type { Curve } from "../../dnf/program.js";
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, unitForm, type Affine } from "../../model/affine.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";
import type { LiftedDisjunct } from "../relaxation/lifting.js";
import { addCuts } from "./cuts.js";
import { depthOf, heightAbove, tangentNear } from "./rows.js";

/** These cuts only tighten the relaxation, so shallow ones and long runs of them do not pay. */
const LEAST_DEPTH = 1e-6;
const ROUNDS_AT_ROOT = 60;
const ROUNDS_AT_NODE = 3;
/** z / λ is not trusted at a smaller weight. */
const LEAST_WEIGHT = 1e-6;

export function perspectiveCuts({ program, hull }: Setting): Plugin | false {
  if (!hull || program.curves.length === 0) return false;
  const pairs = hull.disjuncts.flatMap((disjunct) =>
    program.curves
      .filter(
        ({ epigraph, column, shape }) => epigraph && isConvex(shape) && disjunct.copies.has(column),
      )
      .map((curve) => ({ curve, disjunct })),
  );
  return {
    separate(node: FocusNode) {
      if (node.ray) return;
      if (node.round > (node.depth === 0 ? ROUNDS_AT_ROOT : ROUNDS_AT_NODE)) return;
      const cuts = pairs.flatMap(({ curve, disjunct }) => cutsFor(curve, disjunct, node.point));
      addCuts(node, cuts);
    },
  };
}

function cutsFor(curve: Curve, { weight, copies }: LiftedDisjunct, point: Float64Array): LpRow[] {
  const share = Math.max(point[weight], LEAST_WEIGHT);
  const within = new Float64Array(point.length);
  for (const [column, copy] of copies) within[column] = point[copy] / share;
  const { indices, coefficients, constant } = heightAbove(curve, tangentNear(curve, within));
  const copied: Affine = { indices: indices.map((j) => copies.get(j)!), coefficients, constant: 0 };
  const height = constant === 0 ? copied : addScaled(copied, unitForm(weight), constant);
  const row = rowBetween(0, height, Infinity);
  return depthOf(row, point) > LEAST_DEPTH ? [row] : [];
}
