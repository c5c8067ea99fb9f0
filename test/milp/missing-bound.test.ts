import { expect, test } from "vitest";
import { solve } from "./support.js";

test("a variable that several constraints need bounded is named once, with all that it needs", async () => {
  const { diagnostics } = await solve(
    "var c[2], b\nforall i in 1..2: c_i <= 1 or b = 0\nc_1 >= 3 or c_2 >= 3\nb in [0, 1]",
    {},
  );
  expect(diagnostics.map(({ message }) => message.split(":")[0])).toEqual([
    "each of `c[1]`, `c[2]` needs a lower and an upper bound",
  ]);
});
