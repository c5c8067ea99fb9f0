// Without curves, the rows say all that the search needs to know about a column that stands for a
// maximum. Forgetting what it stands for leaves it and its pieces free for other reductions.
import type { Reduction } from "../reduction.js";

export const forgetMaxima: Reduction = (program) => {
  if (program.curves.length > 0 || !program.columns.some(({ maximumOf }) => maximumOf)) {
    return program;
  }
  const columns = program.columns.map((column) =>
    column.maximumOf ? { ...column, maximumOf: undefined } : column,
  );
  return { ...program, columns };
};
