import type { Column, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { usesOf } from "../uses.js";

const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);

enum Kind {
  SharedSide = 1,
  ChosenSide,
  Disjunct,
  Disjunction,
}

function mix(first: number, second: number): number {
  const hash = Math.imul(first ^ (first >>> 15), 0x2c1b3c6d) + second;
  return Math.imul(hash ^ (hash >>> 13), 0x297a2d39) ^ (hash >>> 16);
}

function hashOf(value: number): number {
  DOUBLE[0] = value + 0;
  return mix(WORDS[0], WORDS[1]);
}

/** By column: equal where the columns themselves are alike. One in a function is like no other. */
export function coloursOfColumns(program: DisjunctiveProgram): Int32Array {
  const { cost, inFunction } = usesOf(program);
  const colourOf = ({ lower, upper, integer }: Column, j: number): number =>
    mix(mix(hashOf(lower), hashOf(upper)), mix(hashOf(cost[j]), inFunction[j] ? j + 2 : +integer));
  return new Int32Array(program.columns.map(colourOf));
}

/**
 * The program as a graph of its columns, the sides of its rows, its disjuncts and its disjunctions.
 * Colours are hashes, so they only suggest a symmetry: nodes that one exchanges have the same colour.
 */
export class ProgramGraph {
  /** By node, with the columns first. */
  readonly colours: number[];
  // By edge. A node's edges to its parts come before its edge to its whole.
  private readonly parts: number[] = [];
  private readonly wholes: number[] = [];
  private readonly labels: number[] = [];

  constructor({ rows, disjunctions }: DisjunctiveProgram, columnColours: Int32Array) {
    this.colours = Array.from(columnColours);
    for (const row of rows) this.addSides(row);
    for (const { disjuncts } of disjunctions) {
      const disjunction = this.colours.push(Kind.Disjunction) - 1;
      for (const chosen of disjuncts) {
        const disjunct = this.colours.push(Kind.Disjunct) - 1;
        for (const row of chosen) this.addSides(row, disjunct);
        this.link(disjunct, disjunction, 0);
      }
    }
  }

  get edgeCount(): number {
    return this.parts.length;
  }

  /** One round of colour refinement: each node takes in the colours of its parts, and then of its wholes. */
  refine(colours: Int32Array): void {
    const { parts, wholes, labels } = this;
    for (let e = 0; e < parts.length; e++) colours[wholes[e]] += mix(colours[parts[e]], labels[e]);
    for (let e = parts.length - 1; e >= 0; e--)
      colours[parts[e]] += mix(colours[wholes[e]], labels[e]);
  }

  private addSides({ indices, coefficients, lower, upper }: Row, disjunct?: number): void {
    const kind = disjunct === undefined ? Kind.SharedSide : Kind.ChosenSide;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const limit = sign > 0 ? upper : -lower;
      if (limit === Infinity) continue;
      const side = this.colours.push(mix(hashOf(limit), kind)) - 1;
      for (let k = 0; k < indices.length; k++)
        this.link(indices[k], side, hashOf(sign * coefficients[k]));
      if (disjunct !== undefined) this.link(side, disjunct, 0);
    }
  }

  private link(part: number, whole: number, label: number): void {
    this.parts.push(part);
    this.wholes.push(whole);
    this.labels.push(label);
  }
}
