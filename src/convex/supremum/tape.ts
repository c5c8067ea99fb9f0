import type { IndexFunction } from "../function.js";
import { OPERATIONS, type OperationName } from "./operations.js";

/** A position on a tape, which stands for the function computed there. */
export type Term = number;

export type Step =
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "parameter"; readonly position: number }
  | { readonly kind: OperationName; readonly left: Term; readonly right: Term };

/** Functions of a few parameters as one straight-line program, in which equal terms are shared. */
export class Tape {
  readonly steps: Step[] = [];
  private readonly termsByKey = new Map<string, Term>();
  private readonly derivatives = new Map<string, Term>();
  readonly zero = this.constant(0);
  readonly one = this.constant(1);

  constant(value: number): Term {
    return this.record(`${value}`, { kind: "constant", value });
  }

  parameter(position: number): Term {
    return this.record(`#${position}`, { kind: "parameter", position });
  }

  apply(kind: OperationName, left: Term, right = left): Term {
    const [first, second] = [this.steps[left], this.steps[right]];
    if (first.kind === "constant" && second.kind === "constant") {
      return this.constant(OPERATIONS[kind].at(first.value, second.value));
    }
    return this.record(`${kind} ${left} ${right}`, { kind, left, right });
  }

  sum(terms: readonly Term[]): Term {
    const kept = terms.filter((term) => term !== this.zero);
    return kept.length > 0 ? kept.reduce((sum, term) => this.apply("add", sum, term)) : this.zero;
  }

  /** x·x and x·log(x) become single operations, whose enclosures are exact. */
  product(...factors: Term[]): Term {
    if (factors.includes(this.zero)) return this.zero;
    const kept = factors.filter((factor) => factor !== this.one);
    for (const [position, factor] of kept.entries()) {
      const step = this.steps[factor];
      const others = kept.toSpliced(position, 1);
      const partner = others.indexOf(step.kind === "log" ? step.left : factor);
      if (partner < 0) continue;
      const joined =
        step.kind === "log" ? this.apply("timesLog", step.left) : this.power(factor, 2);
      return this.product(...others.with(partner, joined));
    }
    if (kept.length === 0) return this.one;
    return kept.reduce((product, factor) => this.apply("multiply", product, factor));
  }

  scale(term: Term, factor: number): Term {
    return this.product(this.constant(factor), term);
  }

  difference(left: Term, right: Term): Term {
    return this.sum([left, this.scale(right, -1)]);
  }

  power(base: Term, exponent: number): Term {
    if (exponent === 0) return this.one;
    return exponent === 1 ? base : this.apply("power", base, this.constant(exponent));
  }

  /** Writes functions of an index whose coordinates are the given terms. */
  write(functions: readonly IndexFunction[], coordinates: readonly Term[]): Term[] {
    const written = new Map<IndexFunction, Term>();
    const termOf = (part: IndexFunction): Term => {
      const term = written.get(part) ?? this.translate(part, coordinates, termOf);
      written.set(part, term);
      return term;
    };
    return functions.map(termOf);
  }

  derivative(term: Term, parameter: number): Term {
    const key = `${term} ${parameter}`;
    const derivative = this.derivatives.get(key) ?? this.differentiate(term, parameter);
    this.derivatives.set(key, derivative);
    return derivative;
  }

  private record(key: string, step: Step): Term {
    const term = this.termsByKey.get(key) ?? this.steps.push(step) - 1;
    this.termsByKey.set(key, term);
    return term;
  }

  private translate(
    part: IndexFunction,
    coordinates: readonly Term[],
    termOf: (part: IndexFunction) => Term,
  ): Term {
    const largest = (terms: Term[]): Term => terms.reduce((a, b) => this.apply("max", a, b));
    switch (part.kind) {
      case "constant":
        return this.constant(part.value);
      case "coordinate":
        return coordinates[part.position];
      case "sum":
        return this.sum(part.terms.map(termOf));
      case "product":
        return this.product(...factorsOf(part.terms).map(termOf));
      case "max":
        return largest(part.terms.map(termOf));
      case "min":
        return this.scale(largest(part.terms.map((term) => this.scale(termOf(term), -1))), -1);
      case "quotient":
        return this.product(termOf(part.left), this.power(termOf(part.right), -1));
      case "power": {
        const [base, exponent] = [termOf(part.left), termOf(part.right)];
        const step = this.steps[exponent];
        if (step.kind === "constant") return this.power(base, step.value);
        return this.apply("exp", this.product(exponent, this.apply("log", base)));
      }
      case "call":
        if (part.name === "sqrt") return this.power(termOf(part.argument), 0.5);
        return this.apply(part.name, termOf(part.argument));
    }
  }

  private differentiate(term: Term, parameter: number): Term {
    const step = this.steps[term];
    if (step.kind === "constant") return this.zero;
    if (step.kind === "parameter") return step.position === parameter ? this.one : this.zero;
    const { left, right } = step;
    const leftSlope = this.derivative(left, parameter);
    const rightSlope = this.derivative(right, parameter);
    if (leftSlope === this.zero && rightSlope === this.zero) return this.zero;
    const chain = (...factors: Term[]): Term => this.product(...factors, leftSlope);
    switch (step.kind) {
      case "add":
        return this.sum([leftSlope, rightSlope]);
      case "multiply":
        return this.sum([chain(right), this.product(left, rightSlope)]);
      case "max": {
        const leftLeads = this.apply("step", this.difference(left, right));
        const lead = this.product(leftLeads, this.difference(leftSlope, rightSlope));
        return this.sum([rightSlope, lead]);
      }
      case "power":
        return chain(right, this.apply("power", left, this.difference(right, this.one)));
      case "exp":
        return chain(term);
      case "log":
        return chain(this.power(left, -1));
      case "timesLog":
        return chain(this.sum([this.one, this.apply("log", left)]));
      case "sin":
        return chain(this.apply("cos", left));
      case "cos":
        return chain(this.scale(this.apply("sin", left), -1));
      case "tan":
        return chain(this.sum([this.one, this.power(term, 2)]));
      case "abs":
        return chain(this.difference(this.scale(this.apply("step", left), 2), this.one));
      case "step":
        return chain(this.apply("impulse", left));
      case "impulse":
        throw new Error("A tape has no third derivatives.");
    }
  }
}

/** Opens one level of nested products, so that the factors of (−x)·log(x) meet, but never x. */
function factorsOf(terms: readonly IndexFunction[]): readonly IndexFunction[] {
  const isUnderLog = (term: IndexFunction): boolean =>
    terms.some((other) => other.kind === "call" && other.name === "log" && other.argument === term);
  return terms.flatMap((term) =>
    term.kind === "product" && !isUnderLog(term) ? term.terms : term,
  );
}
