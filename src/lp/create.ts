import type { LinearProgram, Simplex } from "./simplex.js";
import { SparseSimplex } from "./sparse/simplex.js";

/** The simplex that suits the size and density of an LP. */
export function createSimplex(lp: LinearProgram): Simplex {
  return new SparseSimplex(lp);
}
