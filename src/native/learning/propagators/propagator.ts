/** A constraint that is looked at as a whole, once nogoods and differences have nothing to add. */
export interface Propagator {
  /** The views whose rise may let it deduce more. */
  readonly triggers: readonly number[];
  /** False, with the trail's conflict set, if it cannot hold. `node` changes with each decision. */
  propagate(node: number): boolean;
}
