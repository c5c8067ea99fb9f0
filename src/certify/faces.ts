// Where all that is left to choose is faces of one polyhedron, the kernel for faces searches, and its
// log is turned into lemmas. A node that it leaves open is left to the general search, with the
// lemmas about its siblings.
import type { Row } from "../dnf/program.js";
import { nearest } from "../model/fraction.js";
import { Event, Logged } from "../native/faces/event.js";
import { faceSystemOf, isDense, type FaceSystem } from "../native/faces/system.js";
import { Tableaus } from "../native/faces/tableaus.js";
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import type { Inequality } from "./atoms.js";
import type { Cases } from "./cases.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";
import { Restatement, type Restated } from "./restatement.js";

const NODES_PER_TURN = 200;
/** So many nodes may be left open before the general search takes over. */
const MOST_OPEN = 50;

/** A node on the path, and the lemmas that refute its children so far, by their faces. */
interface OpenNode {
  readonly depth: number;
  readonly face: number;
  set?: number;
  lemma?: Lemma;
  readonly children: Map<number, Lemma>;
}

export function* searchFaces(prover: Prover, cases: Cases): Generator<void> {
  const restatement = new Restatement(prover, cases);
  const system = faceSystemOf(restatement.program);
  if (!system?.isWhole || !isDense(system)) return;
  // The log names a face by its slack, which must then stand for one literal.
  if (new Set(system.faces).size < system.faces.length) return;
  prover.techniques.used.add("faces");
  const left: Lemma[] = [];
  for (let isImproved = true; isImproved && !prover.isDone;) {
    isImproved = yield* new FaceProof(prover, cases, restatement, system, left).run();
    if (isImproved) prover.demandBetter();
  }
  for (const lemma of left) prover.adopt(lemma);
}

const lengthOf = ({ coefficients }: Pick<Row, "coefficients">): number =>
  Math.hypot(...coefficients);

/** One search from the root, under one cutoff. */
class FaceProof {
  private readonly path: OpenNode[] = [];
  /** By slack: the row that says it is not negative, and the one that says it is not positive. */
  private readonly floors = new Map<number, Restated>();
  private readonly ceilings = new Map<number, Restated>();
  /** By the position of a face: its index set. */
  private readonly sets = new Map<number, number>();
  /** Of the inequalities and the cutoff, on the free columns. */
  private readonly lengths = new Map<Restated, number>();
  private readonly costLength: number;

  constructor(
    private readonly prover: Prover,
    private readonly cases: Cases,
    private readonly restatement: Restatement,
    private readonly system: FaceSystem,
    private readonly left: Lemma[],
  ) {
    const { program } = restatement;
    const { table, sides, faces, firstFace } = system;
    const slacks = new Map(sides.map((side, slack) => [side, slack]));
    for (const row of program.rows) {
      const { variable, lower, upper } = table.boundOf(row);
      const isUpper = upper < Infinity;
      if (isUpper ? upper > table.upper[variable] : lower < table.lower[variable]) continue;
      const own = slacks.get(2 * variable + Number(isUpper));
      // An equation has one slack.
      if (own === undefined) this.ceilings.set(slacks.get(2 * variable)!, row);
      else this.floors.set(own, row);
    }
    program.disjunctions.forEach((each, set) =>
      each.disjuncts.forEach(([row], k) => this.ceilings.set(faces[firstFace[set] + k], row)),
    );
    firstFace.forEach((first, set) => this.sets.set(first, set));
    for (const row of [...this.floors.values(), ...this.ceilings.values()])
      this.lengths.set(row, lengthOf(row) / row.unit);
    this.costLength = lengthOf(program.objective) / restatement.costUnit;
  }

  /** Whether it ended at a better point. */
  *run(): Generator<void, boolean> {
    const { prover, restatement, system } = this;
    const [{ bound }, { program }] = [prover, restatement];
    const tableaus = new Tableaus(system, NEAR_ENOUGH);
    if (tableaus.solveRoot() !== Event.Paused) return false;
    tableaus.startLog(NODES_PER_TURN);
    tableaus.plantRoot();
    const ceiling = bound ? nearest(bound) - program.objective.constant : Infinity;
    let isImproved = false;
    let event = Event.Paused;
    while (
      event !== Event.Exhausted &&
      event !== Event.Full &&
      !isImproved &&
      this.left.length < MOST_OPEN * system.widestSet
    ) {
      const before = tableaus.counts.nodes;
      event = tableaus.search(0, ceiling, Infinity, before + NODES_PER_TURN);
      prover.counts.nodes += tableaus.counts.nodes - before;
      this.read(tableaus.takeLog());
      if (event === Event.Solution)
        isImproved = prover.solutions.tryNear(restatement.back(tableaus.point), prover.deadline);
      yield;
    }
    this.closeFrom(0);
    return isImproved;
  }

  private read(log: Float64Array): void {
    for (let at = 0; at < log.length; at += 2 + log[at + 1]) {
      const record = log.subarray(at + 2, at + 2 + log[at + 1]);
      if (log[at] === Logged.Node) {
        this.closeFrom(record[0]);
        this.path.push({ depth: record[0], face: record[1], children: new Map() });
      } else if (log[at] === Logged.Split) {
        this.path.at(-1)!.set = this.sets.get(record[0]);
      } else {
        this.path.at(-1)!.lemma = this.lemmaOf(record);
      }
    }
  }

  /** The kernel's slacks and cost have unit length. A slack of the box needs no multiplier. */
  private lemmaOf(record: Float64Array): Lemma | undefined {
    const rows: Inequality[] = [];
    const weights: number[] = [];
    for (let k = 0; k < record.length; k += 2) {
      const [slack, multiplier] = [record[k], record[k + 1]];
      const row = (multiplier > 0 ? this.floors : this.ceilings).get(slack);
      if (multiplier === 0 || (slack >= 0 && !row)) continue;
      rows.push(row ? row.source! : this.prover.cutoff!);
      weights.push(Math.abs(multiplier) / (row ? this.lengths.get(row)! : this.costLength));
    }
    return this.prover.proof.refute({ rows, weights });
  }

  /** Leaves the nodes at this depth and below. Each that is refuted hands its lemma to its parent. */
  private closeFrom(depth: number): void {
    const { path, left } = this;
    while (path.length > 0 && path.at(-1)!.depth >= depth) {
      const node = path.pop()!;
      const lemma = node.lemma ?? this.joined(node);
      for (const child of node.children.values()) {
        if (!lemma) left.push(child);
        else if (child !== lemma) this.prover.proof.drop(child);
      }
      if (lemma && path.length > 0) path.at(-1)!.children.set(node.face, lemma);
      else if (lemma) left.push(lemma);
    }
  }

  private joined({ set, children }: OpenNode): Lemma | undefined {
    if (set === undefined) return undefined;
    const { faces, firstFace } = this.system;
    const slacks = faces.slice(firstFace[set], firstFace[set + 1]);
    const lemmas = slacks.map((slack) => children.get(slack));
    const literals = slacks.map((slack) => this.ceilings.get(slack)!.literal);
    const general = lemmas.find((lemma, k) => lemma && !lemma.literals.includes(-literals[k]));
    if (general || lemmas.includes(undefined)) return general;
    const { or, disjuncts } = this.restatement.program.disjunctions[set];
    const others = lemmas.flatMap((lemma, k) =>
      lemma!.literals.filter((each) => each !== -literals[k]),
    );
    const ways = disjuncts.map(([{ literal }]) => ({ way: literal }));
    const hints = [...lemmas.map((lemma) => lemma!.id), ...this.cases.refutation(or, ways)];
    return this.prover.proof.chain([...new Set(others)], hints);
  }
}
