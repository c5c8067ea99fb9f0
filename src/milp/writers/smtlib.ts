// SMT-LIB 2.6 in linear arithmetic, with the `minimize` and `maximize` commands of Z3 and
// OptiMathSAT. Disjunctions are written as they are, so no bounds are needed.
import type { Column, DisjunctiveProgram } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { scale, unitForm, type Affine, type Linear } from "../../model/affine.js";
import { requireLinear } from "../formulate.js";

/** Reserved words and the theories' own symbols. Bars would not free the latter. */
const RESERVED = new Set(
  `as assert echo exists exit forall let match par pop push reset BINARY DECIMAL HEXADECIMAL NUMERAL
  STRING abs and distinct div euler false implies is_int ite mod not or pi rem to_int to_real true
  xor char const include is lambda simplify update`.split(/\s+/),
);

function symbolOf({ name }: Column): string {
  if (RESERVED.has(name)) return `${name}!`;
  // Nothing can quote a bar or a backslash, and a symbol that starts with `@` or `.` is the solver's.
  const escaped = name.replace(/[|\\%]|^[@.]|!$/g, (each) => `%${each.charCodeAt(0).toString(16)}`);
  return /^[a-z_$][\w$]*$/i.test(name) ? name : `|${escaped}|`;
}

/** The shortest decimal that reads back as this double, so 0.1 is exactly a tenth. No exponent. */
function numeral(value: number, sort: "Int" | "Real"): string {
  if (value < 0) return `(- ${numeral(-value, sort)})`;
  const [mantissa, exponent] = value.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const wholeDigits = Number(exponent) + 1;
  if (wholeDigits <= 0) return `0.${"0".repeat(-wholeDigits)}${digits}`;
  const whole = digits.slice(0, wholeDigits).padEnd(wholeDigits, "0");
  return sort === "Int" ? whole : `${whole}.${digits.slice(wholeDigits) || "0"}`;
}

function apply(operator: string, operands: readonly string[], identity: string): string {
  return operands.length > 1 ? `(${operator} ${operands.join(" ")})` : (operands[0] ?? identity);
}

export function writeSmtLib(program: DisjunctiveProgram): string {
  requireLinear(program);
  return new SmtLibWriter(program).write();
}

class SmtLibWriter {
  private readonly symbols: string[];
  private usesReals: boolean;

  constructor(private readonly program: DisjunctiveProgram) {
    this.symbols = program.columns.map(symbolOf);
    this.usesReals = program.columns.some((column) => !column.integer);
  }

  write(): string {
    const { columns, rows, disjunctions, objective, sense } = this.program;
    const bounds = columns.map(({ lower, upper }, j) => ({ ...unitForm(j), lower, upper }));
    const assertions = [
      ...[...bounds, ...rows].flatMap((row) => this.atomsOf(row)),
      ...disjunctions.map(({ disjuncts }) => {
        const parts = disjuncts.map((disjunct) => disjunct.flatMap((row) => this.atomsOf(row)));
        const conjunctions = parts.map((atoms) => apply("and", atoms, "true"));
        return apply("or", conjunctions, "false");
      }),
    ];
    const goal = this.affine(scale(objective, sense === "maximize" ? -1 : 1));
    return [
      "(set-option :produce-models true)",
      // Unlike `get-value`, this is no error when there is no solution to show.
      "(set-option :dump-models true)",
      `(set-logic ${this.logic()})`,
      ...columns.map(({ integer }, j) => {
        return `(declare-const ${this.symbols[j]} ${integer ? "Int" : "Real"})`;
      }),
      ...assertions.map((assertion) => `(assert ${assertion})`),
      ...(sense === "satisfy" ? [] : [`(${sense} ${goal})`]),
      "(check-sat)",
      ...(sense === "satisfy" ? [] : ["(get-objectives)"]),
      "",
    ].join("\n");
  }

  private logic(): string {
    if (!this.program.columns.some((column) => column.integer)) return "QF_LRA";
    return this.usesReals ? "QF_LIRA" : "QF_LIA";
  }

  private atomsOf(row: LpRow): string[] {
    const { lower, upper } = row;
    if (lower === Infinity || upper === -Infinity) return ["false"];
    const sides: [string, number][] =
      lower === upper
        ? [["=", upper]]
        : [
            [">=", lower],
            ["<=", upper],
          ];
    return sides
      .filter(([, limit]) => Number.isFinite(limit))
      .map(([relation, limit]) => {
        const sort = this.sortOf(row, limit);
        const sum = apply("+", this.termsOf(row, sort), numeral(0, sort));
        return `(${relation} ${sum} ${numeral(limit, sort)})`;
      });
  }

  private affine(form: Affine): string {
    const sort = this.sortOf(form, form.constant);
    const constant = numeral(form.constant, sort);
    const terms = this.termsOf(form, sort);
    return apply("+", form.constant === 0 ? terms : [...terms, constant], constant);
  }

  private sortOf({ indices, coefficients }: Linear, constant: number): "Int" | "Real" {
    const { columns } = this.program;
    const isIntegral =
      (indices.length > 0 || columns[0]?.integer) &&
      indices.every((j) => columns[j].integer) &&
      [...coefficients, constant].every(Number.isInteger);
    this.usesReals ||= !isIntegral;
    return isIntegral ? "Int" : "Real";
  }

  private termsOf({ indices, coefficients }: Linear, sort: "Int" | "Real"): string[] {
    return indices.map((j, k) => {
      const needsCast = sort === "Real" && this.program.columns[j].integer;
      const variable = needsCast ? `(to_real ${this.symbols[j]})` : this.symbols[j];
      if (coefficients[k] === 1) return variable;
      if (coefficients[k] === -1) return `(- ${variable})`;
      return `(* ${numeral(coefficients[k], sort)} ${variable})`;
    });
  }
}
