// Plain models, and the harmless things that real models have beside them.
import type { FamilyName } from "../../src/generate/families.js";

/** What a variant needs to know of a family's text. */
export interface Plain {
  readonly family: FamilyName;
  readonly n: number;
  readonly m: number;
  /** Three of its real variables, and a bound on their size. */
  readonly variables: readonly [string, string, string];
  readonly size: number;
  /** The text in other units, in which the objective is `UNIT` times as large. */
  readonly inOtherUnits: (text: string) => string;
}

export interface Variant {
  readonly text: string;
  /** The optimum over that of the plain model. */
  readonly factor?: number;
}

const UNIT = 0.06;
const PRICE = 2.5;

/** Multiplies each parameter by its factor, wherever the model uses it. */
function scaling(factors: Record<string, number>): (text: string) => string {
  return (text) =>
    Object.entries(factors).reduce(
      (scaled, [name, factor]) =>
        scaled.replace(
          new RegExp(`^param ${name} = (\\[\\n[^]*?\\n\\]|.*)$`, "m"),
          `param ${name} = ${factor}*$1`,
        ),
      text,
    );
}

const SYSTEM = {
  variables: ["x_1", "x_2", "x_3"],
  size: 10,
  inOtherUnits: (text: string) =>
    scaling({ a: 1000, b: 1000 * UNIT })(text).replace(
      "[-10, 10]",
      `[${-10 * UNIT}, ${10 * UNIT}]`,
    ),
} as const;

export const PLAIN_MODELS: readonly Plain[] = [
  {
    family: "job-shop",
    n: 10,
    m: 10,
    variables: ["start[1, 1]", "start[2, 2]", "start[3, 3]"],
    size: 10_000,
    inOtherUnits: scaling({ duration: UNIT }),
  },
  {
    family: "strip-packing",
    n: 14,
    m: 10,
    variables: ["x_1", "x_2", "y_3"],
    size: 200,
    inOtherUnits: scaling({ length: UNIT, width: 25.4, strip_width: 25.4 }),
  },
  { family: "cost", n: 60, m: 40, ...SYSTEM },
  { family: "shifted", n: 28, m: 31, ...SYSTEM },
];

type Addition = (text: string, plain: Plain) => Variant | undefined;

/** Each of these leaves the optimum as it is, or multiplies it. */
export const ADDITIONS: Record<string, Addition> = {
  "A loose sum": (text, { variables: [a, b, c], size }) => ({
    text: `${text}\n${a} + 2*${b} + 1.5*${c} <= ${4.4 * size}`,
  }),
  "A tied integer": (text, { variables: [a], size }) => ({
    text: `${text}\nvar whole integer\n${a} <= ${size / 50}*whole <= ${a} + ${size / 50}`,
  }),
  "One more `or`": (text, { variables: [a, b, c] }) => ({
    text: `${text}\n${a} + ${b} + ${c} >= 1.001 or ${a} + ${b} + ${c} <= 1`,
  }),
  "A loose curve": (text, { variables: [a, b], size }) => ({
    text: `${text}\n${a}^2 + ${b}^2 <= ${1.99 * size ** 2}`,
  }),
  "A priced objective": (text) => {
    const priced = text.replace(
      /^minimize (.*)$/m,
      `var price\nprice = ${PRICE}*($1)\nminimize price`,
    );
    return priced === text ? undefined : { text: priced, factor: PRICE };
  },
  "Other units": (text, { inOtherUnits }) => ({ text: inOtherUnits(text), factor: UNIT }),
};
