import { Slot } from "../core/node.js";
import type { FocusNode, Split } from "../core/plugin.js";

/** A variable that has gained nothing so far still counts for this share of the usual gain. */
const LEAST_GAIN = 0.1;

/** The split that a node comes from. */
interface Source {
  readonly variable: number;
  readonly depth: number;
  readonly bound: number;
}

interface Tally {
  count: number;
  gain: number;
}

/** Pseudo-costs for space: the share of the gap that the splits of each variable have closed. */
export class SideHistory {
  private readonly source = new Slot<Source | undefined>(undefined);
  private readonly tallies = new Map<number, Tally>();
  private readonly overall: Tally = { count: 1, gain: 0.5 };
  /** What the focus node has been credited with. A node that is pruned keeps the whole gap. */
  private credit: { source: Source; gain: number } | undefined;

  gainOf(variable: number): number {
    const usual = this.overall.gain / this.overall.count;
    const { count = 0, gain = 0 } = this.tallies.get(variable) ?? {};
    return (gain + usual) / (count + 1) + LEAST_GAIN * usual;
  }

  /** The same split, with children that will report. */
  follow({ depth, bound }: FocusNode, variable: number, { kind, children }: Split): Split {
    const note = { kind: "slot", slot: this.source, value: { variable, depth, bound } } as const;
    return { kind, children: children.map(({ changes }) => ({ changes: [...changes, note] })) };
  }

  enter(node: FocusNode): void {
    const source = node.read(this.source);
    const isChild = source?.depth === node.depth - 1 && node.cutoff - source.bound < Infinity;
    this.credit = isChild ? { source, gain: 1 } : undefined;
    if (isChild) this.add(source.variable, 1, 1);
  }

  survives({ bound, cutoff }: FocusNode): void {
    if (!this.credit) return;
    const { source, gain } = this.credit;
    this.credit.gain = (bound - source.bound) / (cutoff - source.bound) || 0;
    this.add(source.variable, 0, this.credit.gain - gain);
  }

  private add(variable: number, count: number, gain: number): void {
    if (!this.tallies.has(variable)) this.tallies.set(variable, { count: 0, gain: 0 });
    for (const tally of [this.tallies.get(variable)!, this.overall]) {
      tally.count += count;
      tally.gain += gain;
    }
  }
}
