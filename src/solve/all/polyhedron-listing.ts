import { UNWATCHED, type Control } from "../../dnf/outcome.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { constantForm, valueAt } from "../../model/affine.js";
import { Incumbent } from "../../native/incumbent.js";
import { withNativeDefaults } from "../../native/options.js";
import { solveNative } from "../../native/solve.js";
import { note, type Diagnostic } from "../../syntax/diagnostic.js";
import type { Piece } from "./catalogue.js";
import type { Restriction } from "./description.js";
import { Lister } from "./lister.js";
import { withCeiling, type Listing } from "./listing.js";
import { Undecided } from "./polyhedron.js";

/** With no solution in hand, a search closes no node that has one. */
class NoIncumbent extends Incumbent {
  override offer(): boolean {
    return false;
  }
}

/** The pieces of a model without curves. */
export class PolyhedronListing implements Listing {
  nodes = 0;
  private readonly lister: Lister;
  /** Its solutions are the program's optimal ones. */
  private readonly system: DisjunctiveProgram;

  constructor(
    program: DisjunctiveProgram,
    private readonly isHidden: readonly boolean[],
    first: ArrayLike<number>,
    private readonly control: Control,
  ) {
    const optimum = valueAt(program.objective, first);
    const ceiling = optimum + control.gap * Math.max(1, Math.abs(optimum));
    this.lister = new Lister(program, isHidden, ceiling, control);
    this.system = {
      ...withCeiling(program, ceiling),
      objective: constantForm(0),
      sense: "satisfy",
    };
  }

  get pieces(): Piece[] {
    return [...this.lister.catalogue.pieces];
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
    const { lister, system, control } = this;
    const full = new AbortController();
    const signal = AbortSignal.any([full.signal, control.signal ?? []].flat());
    const { status, stats } = await solveNative(
      system,
      withNativeDefaults({}),
      { ...control, ...UNWATCHED, signal },
      {
        incumbent: new NoIncumbent(system, control.gap),
        // Dives forget old clauses, and would meet the same pieces again.
        diveShare: 0,
        lastPlugin: (setting) => lister.pluginFor(setting, most, () => full.abort()),
      },
    );
    this.nodes = stats.nodes;
    if (status === "infeasible" || full.signal.aborted) return;
    throw new Undecided(status === "limit" ? status : "failed");
  }
}
