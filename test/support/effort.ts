/** `npm run test:long`, which CI runs, leaves nothing out. */
export const isLong = Boolean(process.env.TEST_LONG);

/** How many random cases a test draws: `npm test` draws the first few, and the long run all. */
export function runs(quick: number, long: number): number {
  return isLong ? long : quick;
}
