import { tolerancesOf, type BackEndSettings } from "../milp/back-end.js";
import type { SolverOptions } from "../milp/options.js";

type Settings = Pick<BackEndSettings, "tolerance" | "gap" | "absoluteGap" | "careful">;

/** What the built-in HiGHS and the installed one are both given. */
export function highsOptions(settings: Settings, seconds = Infinity): SolverOptions {
  const { integer, primal, dual } = tolerancesOf(settings);
  return {
    ...(seconds < Infinity && { time_limit: seconds }),
    // The least that it allows: smaller coefficients are dropped without a word.
    small_matrix_value: 1e-12,
    // By default it refuses a model with a coefficient of 1e15, and takes 1e20 as infinite.
    large_matrix_value: 1e30,
    infinite_bound: 1e30,
    infinite_cost: 1e30,
    mip_rel_gap: settings.gap,
    mip_abs_gap: settings.absoluteGap,
    mip_feasibility_tolerance: integer,
    primal_feasibility_tolerance: primal,
    dual_feasibility_tolerance: dual,
    ...(settings.careful && { presolve: "off" }),
  };
}
