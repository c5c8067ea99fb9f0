/** Takes seconds to expand, and stays within the size limits. */
export const SLOW_TO_LOAD = `var x[500] in [0, 1]
forall i in 1..500, j in 1..500: x_i + x_j <= 1 + i*j or x_i >= x_j`;

/** A market split, which has points at once and no proof for hours: its relaxation's bound is 0. */
export const ENDLESS_SEARCH = `def draw(s) = mod(mod(7919*s^2 + 104729*s, 1000003), 100)
param a = [[draw(60*i + j) for j in 1..60] for i in 1..7]
var x[60] binary
minimize sum(abs(a_i·x - floor(sum(a_i)/2)) for i in 1..7)`;
