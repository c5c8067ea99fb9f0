/**
 * How many random cases a test draws. `npm test` draws the first few, and `npm run test:long`,
 * which CI runs, draws them all.
 */
export function runs(quick: number, long: number): number {
  return process.env.TEST_LONG ? long : quick;
}
