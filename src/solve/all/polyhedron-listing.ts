import { UNWATCHED, type Control } from "../../dnf/outcome.js";
import { Pace } from "../../dnf/pace.js";
import { presolve } from "../../dnf/presolve.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { valueAt } from "../../model/affine.js";
import { note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { ProgramSolver } from "../answer.js";
import type { Piece } from "./catalogue.js";
import type { Restriction } from "./description.js";
import { Enumeration } from "./enumeration.js";
import type { Listing } from "./listing.js";
import { Undecided } from "./polyhedron.js";

/** After this many nodes without a leaf, the solver is asked whether the search is in vain. */
const PATIENCE = 200;

/** The pieces of a model without curves. */
export class PolyhedronListing implements Listing {
  private readonly enumeration: Enumeration;
  private readonly ceiling: number;

  constructor(
    program: DisjunctiveProgram,
    private readonly isHidden: readonly boolean[],
    first: ArrayLike<number>,
    private readonly solveProgram: ProgramSolver,
    private readonly control: Control,
  ) {
    const optimum = valueAt(program.objective, first);
    this.ceiling = optimum + control.gap * Math.max(1, Math.abs(optimum));
    this.enumeration = new Enumeration(program, isHidden, this.ceiling, control);
  }

  get pieces(): Piece[] {
    return [...this.enumeration.catalogue.pieces];
  }

  get nodes(): number {
    return this.enumeration.nodes;
  }

  get notes(): Diagnostic[] {
    const mentionsHidden = ({ form }: Restriction): boolean =>
      form.indices.some((j) => this.isHidden[j]);
    if (!this.pieces.some(({ description }) => description?.some(mentionsHidden))) return [];
    const message =
      "a piece has too many faces to list, so its inequalities use helper variables, written with $; " +
      "it may contain another piece";
    return [note("piece-not-projected", message)];
  }

  async fill(most: number): Promise<void> {
    const { enumeration } = this;
    const pace = new Pace(this.control);
    while (enumeration.advance() && enumeration.catalogue.pieces.size <= most) {
      if (!(await pace.mayGoOn())) throw new Undecided("limit");
      if (enumeration.barrenNodes >= PATIENCE) await this.dropBarren();
    }
  }

  /** The enumeration has LPs alone; the solver's propagation and learning refute a node far sooner. */
  private async dropBarren(): Promise<void> {
    const { enumeration, ceiling, solveProgram, control } = this;
    const { path, region } = enumeration;
    const choices = [region.objectiveAtMost(ceiling)];
    let solution: ArrayLike<number> | undefined;
    enumeration.barrenNodes = 0;
    for (const [depth, node] of path.entries()) {
      choices.push(node.choice);
      if (node.isFruitful) continue;
      if (!solution || !region.holdsAt(node.choice, solution)) {
        const system = presolve(region.systemUnder(choices));
        const { status, point } = await solveProgram(system, { ...control, ...UNWATCHED });
        if (status === "infeasible") return enumeration.retreatTo(depth);
        if (status !== "optimal") return;
        solution = point;
      }
      node.isFruitful = true;
    }
  }
}
