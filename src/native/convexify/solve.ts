import type { Control, Outcome } from "../../dnf/outcome.js";
import type { DisjunctiveProgram, Row } from "../../dnf/program.js";
import { constantForm } from "../../model/affine.js";
import { fail } from "../../syntax/diagnostic.js";
import { withNativeDefaults } from "../options.js";
import type { Setting } from "../core/plugin.js";
import { solveNative, type NativeExtras } from "../solve.js";
import { Convexifier } from "./convexifier.js";

/** A row whose rate along a ray is this much smaller than its terms stays level. */
const LEVEL = 1e-10;

/** Solves by sequential convexification: the search loop, with a plugin that cuts and never splits. */
export async function convexify(
  program: DisjunctiveProgram,
  control: Control,
  extras: Pick<NativeExtras, "knownSolution"> = {},
): Promise<Outcome> {
  if (program.curves.length > 0) {
    const message = "--method convexify needs linear pieces, and this function is curved";
    const { span } = program.curves[0].origin;
    fail("convexify-needs-polyhedra", message, span, "use --method branch");
  }
  let convexifier: Convexifier | undefined;
  const lastPlugin = (setting: Setting): Convexifier =>
    (convexifier = new Convexifier(setting, control.deadline));
  const options = withNativeDefaults({ branch: "index", relax: "convex" });
  const outcome = await solveNative(program, options, control, { ...extras, lastPlugin });
  if (outcome.status !== "limit" || !convexifier?.uncutRay) return outcome;
  const { status } = await convexify(systemAlong(program, convexifier.uncutRay), control);
  if (status !== "optimal") return outcome;
  return { status: "unbounded", bound: -Infinity, stats: outcome.stats, diagnostics: [] };
}

/** The system of the disjuncts that the ray never leaves. Any solution of it goes on without end. */
function systemAlong(program: DisjunctiveProgram, ray: Float64Array): DisjunctiveProgram {
  const staysIn = ({ indices, coefficients, lower, upper }: Row): boolean => {
    const terms = indices.map((j, k) => coefficients[k] * ray[j]);
    const rate = terms.reduce((sum, term) => sum + term, 0);
    const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    return Math.abs(rate) <= LEVEL * size || !Number.isFinite(rate > 0 ? upper : lower);
  };
  const disjunctions = program.disjunctions.map(({ disjuncts, origin }) => ({
    disjuncts: disjuncts.filter((rows) => rows.every(staysIn)),
    origin,
  }));
  return { ...program, disjunctions, objective: constantForm(0), sense: "satisfy" };
}
