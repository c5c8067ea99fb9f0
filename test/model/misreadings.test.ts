import { expect, test } from "vitest";
import { loadModelText } from "../../src/load/load-model.js";

const faultsOf = (text: string) => loadModelText(`var x[2], y\nvar b binary\n${text}`).diagnostics;

test.each([
  ["y => 3", "`>=`"],
  ["y => 3 or y <= 1", "`>=`"],
  ["b => 1", "`>=`"],
  ["forall i in 1..2 {\n  y <= 1 or x_i + y => -3\n}", "`>=`"],
  ["forall i in 1..2 {\n  b and (x_i => y)\n}", "`>=`"],
  ["y => x_1 <= 3", "`binary`"],
  ["max: y", "`maximize E`"],
  ["Min: 2*y + x_1;", "`minimize E`"],
  ["total: y", "compare it"],
  ["forall i in 1..2\n  x_i <= 3", "put `:`"],
  ["for i in 1..2\n  x_i <= 3", "`forall`"],
  ["forall i in 1..2:\n  x_i <= 3\n  y <= 1\n  x[i] >= 1", "indentation"],
  ["forall i in 1..2: x_i <= 3\nx_i >= 1", "bind it"],
  ["forall i in 1..2:\n  let z = x_i\n  z <= 1", "write a block"],
  ["forall i in 1..2: x_(i - 1) <= 1", "`x[i + 1]`"],
  ["count_of_items = 3", "`param count_of_items = …`"],
  ["yy = 3", "did you mean `y`"],
  ["y in 1, 2, 3", "`{1, 2, 3}`"],
  ["minimize x_1 + \\\n  y", "remove it"],
  ["minimize x_1 \\\r\n  + y", "remove it"],
  ["forall i in 1..2 {\n  x_i <= 1\nvar z\nminimize z", "missing `}`"],
])("%j is one error, with a hint about %s", (text, hint) => {
  expect(faultsOf(text)).toMatchObject([{ hint: expect.stringContaining(hint) }]);
});
