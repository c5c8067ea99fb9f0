import { closedForm, type SupportTerm } from "../../convex/closed-form.js";
import { boundsAt } from "../../convex/evaluate.js";
import type { IndexFunction, Supremum } from "../../convex/function.js";
import { dimensionOf } from "../../convex/index-set.js";
import { total } from "../../convex/vector.js";
import { unitForm, type Affine } from "../affine.js";
import {
  checkComputable,
  narrowOuterIndex,
  narrows,
  productOfContinua,
  withEarlier,
} from "./continua.js";
import { atCorners } from "./corners.js";
import { norm } from "./curves.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { constant, continuaIn, productOf, sumOf } from "./index-functions.js";
import { piecesFor } from "./indexed.js";
import { extreme, negative, sum } from "./scalars.js";
import { isIndexed, type Continuum, type Piece, type Scalar } from "./value.js";

/** Checking that a supremum is defined everywhere takes about as long as this many operations. */
const SUPREMUM_STEPS = 20_000;
/** A closed form is found with dense rows over the coordinates of the index. */
const STEPS_PER_COEFFICIENT = 4;
const CLOSED_FORM_STEPS = 2000;
/** A supremum without variables becomes a number only if that is proven to this. */
const CONSTANT_ACCURACY = 2e-7;

/**
 * The max (sign 1) or min (sign −1) of a body over the continua. While the body still depends on
 * an enclosing continuous index, the result does too.
 */
export function extremeOver(
  ground: Ground,
  body: Scalar,
  sign: 1 | -1,
  continua: readonly Continuum[],
): Scalar {
  if (narrowOuterIndex(continua)) {
    const message = `some entries of this \`${sign === 1 ? "max" : "min"}\` exist only for some values of an outer continuous index`;
    refuse(
      "empty-max",
      message,
      "bind both indices in one list, or narrow the set of the outer one",
    );
  }
  if (!isIndexed(body)) return body;
  const coefficients = body.pieces.flatMap(({ terms, offset }) => [
    offset,
    ...terms.map(({ slope }) => slope),
  ]);
  const cuts = [...body.maximised, ...continua].filter(narrows);
  const used = withEarlier([...continuaIn(coefficients), ...cuts]);
  const free = used.filter((each) => !body.maximised.includes(each));
  if (free.length > 0 && !free.some((each) => continua.includes(each))) return body;

  const pieces = piecesFor(body, sign);
  const maximised = used.filter((each) => continua.includes(each) || !free.includes(each));
  if (maximised.length < used.length) return { kind: "indexed", sign, pieces, maximised };
  const largest = supremumOf(ground, pieces, used);
  return sign === 1 ? largest : negative(ground, largest);
}

function supremumOf(
  ground: Ground,
  pieces: readonly Piece[],
  continua: readonly Continuum[],
): Scalar {
  const { forms, slopes } = argumentsOf(ground, pieces);
  const { sets, rewrite } = productOfContinua(continua);
  const dimension = total(sets.map(dimensionOf));
  ground.budget.spend(
    CLOSED_FORM_STEPS +
      STEPS_PER_COEFFICIENT * pieces.length * dimension * (dimension + forms.length),
  );
  const shape = atCorners({
    kind: "supremum",
    sets,
    pieces: pieces.map(({ offset }, k) => ({
      slopes: slopes[k].map(rewrite),
      offset: rewrite(offset),
    })),
  });
  const sums = closedForm(shape);
  if (sums) {
    const terms = sums.map((each) => each.map((term) => supportTerm(ground, term, forms)));
    const values = terms.map((each) => sum(ground, each));
    return extreme(ground, values, 1);
  }
  ground.budget.spend(SUPREMUM_STEPS);
  checkComputable(shape);
  return forms.length > 0 ? ground.curve(shape, forms) : provenValue(shape);
}

function provenValue(shape: Supremum): number {
  const { lower, upper } = boundsAt(shape, []);
  if (upper - lower <= CONSTANT_ACCURACY * Math.max(1, Math.abs(lower))) return lower;
  const message = `this extreme value is past the limit of effort: it is known only to ${(upper - lower).toPrecision(2)}`;
  return refuse("model-too-large", message, "use an index set of fewer dimensions");
}

function supportTerm(ground: Ground, term: SupportTerm, forms: readonly Affine[]): Scalar {
  const entries = term.forms.map((factors) => sum(ground, [...forms, 1], factors));
  return term.kind === "max" ? extreme(ground, entries, 1) : norm(ground, entries, 2);
}

interface Arguments {
  readonly forms: readonly Affine[];
  /** For each piece, one slope for each form. */
  readonly slopes: readonly (readonly IndexFunction[])[];
}

/** The supremum's arguments are the forms as written or their quantities, whichever are fewer. */
function argumentsOf(ground: Ground, pieces: readonly Piece[]): Arguments {
  const written = pieces.map(({ terms }) => terms);
  const expanded = written.map((terms) =>
    terms.flatMap(({ slope, form }) => {
      ground.budget.spend(form.indices.length);
      return form.indices.map((index, k) => ({
        slope: productOf([constant(form.coefficients[k]), slope]),
        form: unitForm(index),
      }));
    }),
  );
  const [first, second] = [expanded, written].map((terms) => gathered(ground, terms));
  return second.forms.length < first.forms.length ? second : first;
}

function gathered(ground: Ground, termsOfPieces: readonly Piece["terms"][]): Arguments {
  const columns = new Map<string, { form: Affine; slopes: IndexFunction[][] }>();
  termsOfPieces.forEach((terms, piece) => {
    for (const { slope, form } of terms) {
      const key = ground.keyOf(form);
      if (!columns.has(key)) {
        ground.budget.grow(termsOfPieces.length);
        columns.set(key, { form, slopes: termsOfPieces.map(() => []) });
      }
      columns.get(key)!.slopes[piece].push(slope);
    }
  });
  const all = [...columns.values()];
  return {
    forms: all.map(({ form }) => form),
    slopes: termsOfPieces.map((_, piece) => all.map(({ slopes }) => sumOf(slopes[piece]))),
  };
}
