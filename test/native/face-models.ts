// Random max- and min-equations in a box, in flavours that strain single precision.
import { Random } from "../../src/generate/random.js";

const dot = (left, right) => left.reduce((sum, entry, j) => sum + entry * right[j], 0);

export const FLAVOURS = {
  generic: {},
  degenerate: { largest: 1 },
  "in a wide box": { radius: 1e6 },
  "far from the origin": { centre: 1e4 },
  "unevenly scaled": { exponents: 3 },
  "nearly parallel": { common: 1000 },
};

export function faceModel(seed, flavour, mostColumns = 10) {
  const { largest = 99, radius = 10, centre = 0, exponents = 0, common = 0 } = flavour;
  const random = new Random(seed);
  const n = random.integer(2, mostColumns);
  const units = random.vector(n, -exponents, exponents).map((exponent) => 10 ** exponent);
  const hidden = random.vector(n, -5, 5);
  const shared = random.vector(n, 1, 3).map((entry) => common * entry);
  const row = () => random.vector(n, -largest, largest).map((entry, j) => entry + shared[j]);
  const written = (entries) => `${JSON.stringify(entries.map((entry, j) => entry / units[j]))}·y`;
  const ends = (side) => JSON.stringify(units.map((unit) => unit * (centre + side * radius)));

  const lines = [`var x[${n}]`, `x >= ${ends(-1)}`, `x <= ${ends(1)}`, `let y = x - ${ends(0)}`];
  const mostShift = random.integer(0, 1) * 2 * largest;
  for (let count = random.integer(Math.ceil(n / 2), n + 2); count > 0; count--) {
    const pieces = Array.from({ length: random.integer(2, 5) }, row);
    const sign = random.integer(0, 3) > 0 ? 1 : -1;
    const extreme = Math.max(...pieces.map((piece) => sign * dot(piece, hidden)));
    const value = sign * (extreme + random.integer(0, mostShift));
    lines.push(`${sign > 0 ? "max" : "min"}(${pieces.map(written).join(", ")}) = ${value}`);
  }
  for (let count = random.integer(0, 2); count > 0; count--) {
    const entries = row();
    const [value, room] = [dot(entries, hidden), random.integer(0, 1) * largest];
    lines.push(`${value - room} <= ${written(entries)} <= ${value + room}`);
  }
  if (random.integer(0, 2) > 0) lines.push(`maximize ${written(random.vector(n, -9, 9))} + 7`);
  return lines.join("\n");
}
