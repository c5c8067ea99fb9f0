// Interval arithmetic misses bounds that only several rows imply together, as x + y <= 1 and
// x − y <= 1 do for x. LPs find those. What they cannot bound either is refused, never guessed.
import { unitForm, type Affine, type Linear } from "../../model/affine.js";
import { DiagnosticError } from "../../syntax/diagnostic.js";
import { lowerCeilingsByLp, roundUp, signedForm } from "./by-lp.js";
import { NEARBY_ROWS, RowIndex, type LocalLp, type Supremum } from "./local-lp.js";
import { missingBoundErrors, type Unbounded } from "./missing-bound.js";
import type { Analysis, RestrictedChoice, Restriction } from "./restriction.js";

/** A second LP, where the nearby rows give no bound, takes in this many. */
const DISTANT_ROWS = 4000;
/** An LP costs about (rows + this)². The search gives up once those that found nothing cost the next. */
const SET_UP_ROWS = 100;
const MOST_FRUITLESS_WORK = 3e7;

const isInfinite = ({ ceiling }: Restriction): boolean => ceiling === Infinity;

/** Makes every ceiling finite, or throws an error that names the variables to bound. */
export function requireFiniteCeilings(analysis: Analysis): void {
  const open = analysis.choices.filter(({ restrictions }) => restrictions.some(isInfinite));
  if (open.length > 0) new BoundSearch(analysis).run(open);
}

class BoundSearch {
  private readonly index: RowIndex;
  private readonly rays = new Map<Restriction, Supremum["ray"]>();
  private fruitlessWork = 0;
  private finds = 0;

  constructor(private readonly analysis: Analysis) {
    this.index = new RowIndex(analysis.program.rows, analysis.box);
    for (const { restrictions } of analysis.choices) {
      for (const restriction of restrictions) {
        if (restriction.source === "disjuncts") this.share(restriction);
      }
    }
  }

  /** Each bound that is found may imply others, so this goes round until none is. */
  run(choices: readonly RestrictedChoice[]): void {
    const { program, box } = this.analysis;
    let maxima = program.columns
      .flatMap(({ maximumOf }, column) =>
        maximumOf && box.upper[column] === Infinity ? column : [],
      )
      .reverse();
    for (let finds = -1; finds < this.finds;) {
      finds = this.finds;
      choices = choices.filter((choice) => !this.boundChoice(choice));
      if (choices.length === 0) return;
      maxima = maxima.filter((column) => !this.boundMaximum(column));
    }
    const infinite = choices.flatMap(({ restrictions }) => restrictions.filter(isInfinite));
    // The search may have given up before it came to some, which an LP might still have bounded.
    const tried = infinite.filter((restriction) => this.rays.has(restriction));
    const unbounded = (tried.length > 0 ? tried : infinite).map((restriction): Unbounded => ({
      restriction,
      ray: this.rays.get(restriction),
    }));
    throw new DiagnosticError(missingBoundErrors(unbounded, this.analysis, this.index));
  }

  private boundChoice(choice: RestrictedChoice): boolean {
    return this.tryNearThenFar(choice.disjuncts.flat(), (lp) => {
      const open = choice.restrictions.filter(isInfinite);
      for (const [restriction, { ray }] of lowerCeilingsByLp(choice, open, lp)) {
        if (isInfinite(restriction)) this.rays.set(restriction, ray);
        else this.share(restriction);
      }
      return !open.some(isInfinite);
    });
  }

  /** The rows may hold a maximum from below only, but it need never be above all its pieces. */
  private boundMaximum(column: number): boolean {
    const pieces: readonly Affine[] = this.analysis.program.columns[column].maximumOf!;
    return this.tryNearThenFar(pieces, (lp) => {
      const most = lp
        .maximise(pieces)
        .reduce((most, { value }, k) => Math.max(most, value + pieces[k].constant), -Infinity);
      if (most === Infinity) return false;
      // Where nothing is feasible, any bound is valid.
      const upper = most === -Infinity ? 0 : roundUp(most, unitForm(column));
      this.index.add({ indices: [column], coefficients: [1], lower: -Infinity, upper });
      this.finds++;
      return true;
    });
  }

  private tryNearThenFar(forms: readonly Linear[], attempt: (lp: LocalLp) => boolean): boolean {
    if (this.fruitlessWork > MOST_FRUITLESS_WORK) return false;
    let lp = this.index.around(forms, NEARBY_ROWS);
    if (attempt(lp)) return true;
    if (lp.rowCount === NEARBY_ROWS) {
      lp = this.index.around(forms, DISTANT_ROWS);
      if (attempt(lp)) return true;
    }
    this.fruitlessWork += (lp.rowCount + SET_UP_ROWS) ** 2;
    return false;
  }

  /** A ceiling holds whichever disjunct is chosen, so it is as good as a shared row. */
  private share(restriction: Restriction): void {
    this.index.add({ ...signedForm(restriction), lower: -Infinity, upper: restriction.ceiling });
    this.finds++;
  }
}
