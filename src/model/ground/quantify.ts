import { narrowOuterIndex } from "./continua.js";
import { refuse } from "./fault.js";
import {
  isOpen,
  type Continuum,
  type OpenCondition,
  type QuantifierName,
  type Truth,
} from "./value.js";

/**
 * Binds continuous indices in a condition. If the result depends on an outer index and the same
 * quantifier binds that one, the two act as one. Only so can a set be empty for some outer values.
 */
export function quantify(
  truth: Truth,
  quantifier: QuantifierName,
  continua: readonly Continuum[],
): Truth {
  if (continua.length === 0 || truth === (quantifier === "forall")) return truth;
  const mustWait = narrowOuterIndex(continua);
  const bound = !mustWait && isOpen(truth) ? truth.close(quantifier, continua) : truth;
  if (!mustWait && !isOpen(bound)) return bound;
  const close: OpenCondition["close"] = (outer, more) => {
    if (outer === quantifier) return quantify(truth, quantifier, [...more, ...continua]);
    if (!mustWait) return quantify(bound, outer, more);
    return refuse(
      "continuum-body",
      "an inner quantifier's set is empty for some values of a continuous index of the other kind of quantifier",
      "narrow the set of the outer index",
    );
  };
  return { kind: "open", close };
}
