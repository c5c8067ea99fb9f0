import { FormTable, type FormBound } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { dot, scale, type Affine } from "../../model/affine.js";
import type { Description, Restriction } from "./description.js";
import { isRounding, Polyhedron } from "./polyhedron.js";

/** Bounds that hold together. */
export type Choice = readonly FormBound[];

/** The shared rows of a program under the choices made so far, each a bound on one form. */
export class Region {
  readonly polyhedron: Polyhedron;
  /** By disjunction and disjunct. */
  readonly choices: readonly (readonly Choice[])[];
  /** By variable. */
  private readonly forms: readonly Affine[];
  private readonly table: FormTable;

  constructor(
    private readonly program: DisjunctiveProgram,
    deadline: number,
  ) {
    const table = (this.table = new FormTable(program));
    const { columnCount } = table;
    this.choices = program.disjunctions.map(({ disjuncts }) =>
      disjuncts.map((rows) => rows.map((row) => table.boundOf(row))),
    );
    // This gives the objective a variable.
    this.objectiveAtMost(Infinity);
    this.forms = table.lower.map((_, variable) => ({ ...table.formOf(variable), constant: 0 }));
    const [lower, upper] = [table.lower.slice(0, columnCount), table.upper.slice(0, columnCount)];
    const rows = table.forms.map((form, k) => ({
      ...form,
      lower: table.lower[columnCount + k],
      upper: table.upper[columnCount + k],
    }));
    this.polyhedron = new Polyhedron({ lower, upper, rows }, deadline);
  }

  objectiveAtMost(value: number): Choice {
    const { objective, columns } = this.program;
    if (objective.indices.length === 0) return [];
    const { origin } = columns[objective.indices[0]];
    return [
      this.table.boundOf({
        ...objective,
        lower: -Infinity,
        upper: value - objective.constant,
        origin,
      }),
    ];
  }

  restrict(choice: Choice): void {
    for (const bound of choice) this.polyhedron.restrict(bound);
  }

  isFixed(variable: number): boolean {
    const { lower, upper } = this.polyhedron.boundsOf(variable);
    return lower === upper;
  }

  /** Whether a choice that holds at some point of the region holds at all of them. */
  implies(choice: Choice): boolean {
    const { polyhedron } = this;
    return choice.every(({ variable, lower, upper }) => {
      const form = this.forms[variable];
      const now = polyhedron.boundsOf(variable);
      if (form.indices.every((j) => this.isFixed(j))) return true;
      return (
        (now.lower >= lower || isRounding(lower - polyhedron.extreme(form, -1).value, lower)) &&
        (now.upper <= upper || isRounding(polyhedron.extreme(form, 1).value - upper, upper))
      );
    });
  }

  describe(): Description {
    return this.forms.flatMap((form, variable): Restriction[] => {
      const { lower, upper } = this.polyhedron.boundsOf(variable);
      if (form.indices.length === 0) return [];
      const atMost = { form: { ...form, constant: -upper }, isEquation: lower === upper };
      if (lower === upper) return [atMost];
      const atLeast = { form: { ...scale(form, -1), constant: lower }, isEquation: false };
      return [atLeast, atMost].filter((side) => Number.isFinite(side.form.constant));
    });
  }

  /** Whether a choice holds at a point that is given by columns. */
  holdsAt(choice: Choice, point: ArrayLike<number>): boolean {
    return choice.every(({ variable, lower, upper }) => {
      const value = dot(this.forms[variable], point);
      return isRounding(Math.max(lower - value, value - upper), value);
    });
  }
}
