import type { System } from "../encoding/system.js";
import { shelfOf, type PlanarChoice, type Shelf } from "./shelf.js";
import { cliquesOf, type Task } from "./cliques.js";
import { Gaps, separationsOf } from "./separations.js";

/** Constraints on many tasks at once, which the choices imply. */
export interface Resources {
  /** Sets of tasks that cannot overlap. */
  readonly machines: readonly (readonly Task[])[];
  readonly shelf: Shelf | undefined;
}

export function findResources(system: System): Resources {
  const gaps = new Gaps();
  const planar: PlanarChoice[] = [];
  for (const choice of system.choices) {
    const separations = separationsOf(choice, system);
    if (separations?.length === 1) gaps.add(separations[0]);
    if (separations?.length === 2) planar.push([separations[0], separations[1]]);
  }
  return { machines: cliquesOf(gaps), shelf: shelfOf(planar, gaps, system) };
}
