// One maximisation over a continuum can take seconds, and nearly everything that is asked of a curve
// may start one. So a deadline is set around a piece of work, and not passed through each call.

const OUT_OF_TIME = new Error("The deadline has passed.");

let inForce = Infinity;

/** Undefined if the deadline, a value of `performance.now()`, cuts the synchronous work short. */
export function beforeDeadline<Result>(deadline: number, work: () => Result): Result | undefined {
  const outer = inForce;
  inForce = deadline;
  try {
    return work();
  } catch (thrown) {
    if (thrown !== OUT_OF_TIME) throw thrown;
    return undefined;
  } finally {
    inForce = outer;
  }
}

/** Leaves the work at once if its time is up. */
export function keepDeadline(): void {
  if (inForce < Infinity && performance.now() >= inForce) throw OUT_OF_TIME;
}
