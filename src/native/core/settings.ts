import type { KernelChoices } from "../faces/kernels.js";
import type { Incumbent } from "../incumbent.js";
import type { NativeOptions } from "../options.js";
import type { NodeEvent } from "./node.js";
import type { PluginFactory } from "./plugin.js";
import type { Tracer } from "./tracer.js";

/** With these, tests take small programs where only large ones go. */
export interface Overrides {
  /** How many nodes the first search may take, before a long one replaces it. */
  readonly shortSearch?: number;
  readonly diveShare?: number;
  readonly kernelChoices?: KernelChoices;
}

/** What one thread's search is given, beside the program and its plan. */
export interface SearchSettings extends Overrides {
  readonly options: NativeOptions;
  readonly incumbent: Incumbent;
  readonly tolerance: number;
  /** The time limit of the whole solve, for steps that cannot be paused. */
  readonly deadline: number;
  /** Which thread this is. Thread 0 starts alone, and the others may join it later. */
  readonly worker: { readonly index: number; readonly count: number };
  /** Set in a search that a heuristic runs, which starts none of its own. */
  readonly isHeuristic?: boolean;
  readonly tracer?: Tracer;
  /** Is told what became of each node. */
  readonly onNode?: (event: NodeEvent) => void;
  /** Builds a plugin that is asked after all others. */
  readonly lastPlugin?: PluginFactory;
}
