/** What the search has done so far. The caller reads the fields in this order. */
@unmanaged
export class Counts {
  /** In about microseconds. */
  work: f64;
  nodes: f64;
  pivots: f64;
  splits: f64;
  empty: f64;
  cutOff: f64;
  /** How often the tableau showed a node to be empty, and the original rows did not bear it out. */
  doubts: f64;
}

export const counts = changetype<Counts>(memory.data(offsetof<Counts>(), 8));
