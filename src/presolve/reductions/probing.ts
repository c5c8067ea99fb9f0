// Each binary is tried at both values. A value that leads to a contradiction is ruled out, bounds
// that follow from both hold anyway, and a binary that follows it both ways is tied to it.
import { Box } from "../../dnf/box.js";
import { binaryRow } from "../../dnf/conjunction.js";
import type { Row } from "../../dnf/program.js";
import { Prober } from "../../dnf/propagation.js";
import { rowOn } from "../arithmetic.js";
import { infeasible, isBinary, type Reduction } from "../reduction.js";
import { usesOf } from "../uses.js";

/** In terms read. Each success earns more, up to the most. */
const FIRST_WORK = 40_000;
const WORK_FOR_SUCCESS = 10_000;
const MOST_WORK = 2_000_000;
const WORK_PER_PROBE = 2000;

export const probe: Reduction = (program) => {
  const { columns } = program;
  // Disjunctions are dear to follow, and the search learns the same things about them.
  if (program.disjunctions.length > program.rows.length) return program;
  const uses = usesOf(program);
  const binaries = [...columns.keys()]
    .filter((j) => isBinary(columns[j]) && uses.rows[j].length > 1)
    .sort((j, k) => uses.rows[k].length - uses.rows[j].length);
  if (binaries.length === 0) return program;
  const box = new Box(columns);
  const prober = new Prober(program, box);
  const ties: Row[] = [];
  const tied = new Set<number>();
  let allowed = FIRST_WORK;

  for (const j of binaries) {
    if (box.work > Math.min(allowed, MOST_WORK)) break;
    if (box.lower[j] === box.upper[j] || tied.has(j)) continue;
    const { origin } = columns[j];
    const start = box.trail.length;
    const before = start + ties.length;
    const assume = (value: 0 | 1): boolean =>
      prober.assume([binaryRow(j, value, origin)], WORK_PER_PROBE);

    const mayBeOn = assume(1);
    const whenOn = box.trail.slice(start).map((k) => [k, box.lower[k], box.upper[k]]);
    box.undo(start);
    if (!assume(0)) {
      box.undo(start);
      if (!mayBeOn || !assume(1)) return infeasible(program, origin);
    } else if (mayBeOn) {
      const whenOff = whenOn.map(([k]) => [box.lower[k], box.upper[k]]);
      box.undo(start);
      whenOn.forEach(([k, lower, upper], n) => {
        const [offLower, offUpper] = whenOff[n];
        box.improve(k, Math.min(lower, offLower), Math.max(upper, offUpper));
        const follows = lower === upper && offLower === offUpper && lower !== offLower;
        if (!follows || k === j || !isBinary(columns[k]) || !uses.isPlain(k) || tied.has(k)) return;
        tied.add(k);
        const form = { indices: j < k ? [j, k] : [k, j], coefficients: [1, lower === 1 ? -1 : 1] };
        ties.push(rowOn(form, offLower, offLower, { origin }));
      });
    }
    if (box.trail.length + ties.length > before) allowed += WORK_FOR_SUCCESS;
  }

  if (box.trail.length + ties.length === 0) return program;
  const tightened = [...columns];
  for (const j of box.trail)
    tightened[j] = { ...columns[j], lower: box.lower[j], upper: box.upper[j] };
  return { ...program, columns: tightened, rows: [...ties, ...program.rows] };
};
