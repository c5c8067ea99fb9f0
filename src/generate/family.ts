import type { Random } from "./random.js";

export const SIZE_NAMES = ["n", "m", "k"] as const;

export type Sizes = Record<(typeof SIZE_NAMES)[number], number>;
export type NumberTree = number | readonly NumberTree[];
export type InstanceData = Readonly<Record<string, NumberTree>>;

export interface Family {
  readonly summary: string;
  /** The sizes that the family has besides n, each with its default. */
  readonly otherSizes: (n: number) => Partial<Omit<Sizes, "n">>;
  /** About how many numbers an instance holds. */
  readonly numberCount: (sizes: Sizes) => number;
  readonly draw: (sizes: Sizes, random: Random) => InstanceData;
  /** The model, without the declarations of the parameters that `draw` gives. */
  readonly model: string;
}
