import type { System } from "../encoding/system.js";
import { shelvesOf, type Shelf } from "./shelves.js";
import { cliquesOf, type Task } from "./cliques.js";
import { Gaps, separationsOf, type Separation } from "./separations.js";

/** Constraints on many tasks at once, which the choices imply. */
export interface Resources {
  /** Sets of tasks that cannot overlap. */
  readonly machines: readonly (readonly Task[])[];
  readonly shelves: readonly Shelf[];
}

export function findResources(system: System): Resources {
  const gaps = new Gaps();
  const planar: [Separation, Separation][] = [];
  for (const choice of system.choices) {
    const separations = separationsOf(choice, system);
    if (separations?.length === 1) gaps.add(separations[0]);
    if (separations?.length === 2) planar.push([separations[0], separations[1]]);
  }
  return { machines: cliquesOf(gaps), shelves: shelvesOf(planar, gaps, system) };
}
