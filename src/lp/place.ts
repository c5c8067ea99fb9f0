// Where a variable is in a basis. This file is read both as TypeScript and as AssemblyScript.

/** These two are also the direction in which the variable may move. */
export const AT_LOWER = 1;
export const AT_UPPER = -1;
/** Nonbasic and without bounds. */
export const AT_ZERO = 0;
export const BASIC = 2;
