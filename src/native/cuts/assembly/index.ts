// What JavaScript calls. This folder is AssemblyScript, and each round of cuts starts an empty heap.
import { addressOf } from "../../../lp/sparse/assembly/arrays";
import { KnapsackRule } from "./knapsack";
import { KnapsackCutter } from "./knapsack-cutter";
import { LpPoint } from "./lp-point";
import { selectCuts } from "./selection";
import { Cut, Separation } from "./separation";
import { knapsackRules, SEPARATORS } from "./separators";

let point = changetype<LpPoint>(0);
let cutter = changetype<KnapsackCutter>(0);
let cuts = changetype<Cut[]>(0);

export function begin(columns: i32, firstCut: i32, rows: i32, conditionals: i32, terms: i32): void {
  heap.reset();
  point = new LpPoint(columns, firstCut, rows, conditionals, terms);
}

/** Where the caller then writes the parts of the point, in the order of `Part` in ../kernels.ts. */
export function addressOfPart(part: i32): usize {
  const addresses: StaticArray<usize> = [
    addressOf(point.rows.start, 1),
    addressOf(point.rows.index),
    addressOf(point.rows.value),
    addressOf(point.conditions),
    addressOf(point.isWhole),
    addressOf(point.lower),
    addressOf(point.upper),
    addressOf(point.values),
  ];
  return addresses[part];
}

/** `ruleBits` has a bit for each knapsack rule that is to be used. */
export function survey(ruleBits: i32): void {
  const all = knapsackRules();
  const rules: KnapsackRule[] = [];
  for (let k = 0; k < all.length; k++) if ((ruleBits >> k) & 1) rules.push(all[k]);
  point.survey();
  cutter = new KnapsackCutter(new Separation(point), rules);
  cuts = cutter.separation.cuts;
}

export function techniqueCount(): i32 {
  return SEPARATORS.length;
}

export function separate(technique: i32, work: f64): void {
  const separation = cutter.separation;
  separation.technique = technique;
  separation.workLimit = separation.work + work;
  SEPARATORS[technique](cutter);
}

export function keepBest(mostTerms: i32): void {
  cuts = selectCuts(cuts, point.columnCount, mostTerms);
}

export function work(): f64 {
  return cutter.separation.work + cutter.separation.implications.work;
}

export function cutCount(): i32 {
  return cuts.length;
}

export function termCountOf(cut: i32): i32 {
  return cuts[cut].columns.length;
}

export function columnsAt(cut: i32): usize {
  return addressOf(cuts[cut].columns);
}

export function coefficientsAt(cut: i32): usize {
  return addressOf(cuts[cut].coefficients);
}

export function sideOf(cut: i32): f64 {
  return cuts[cut].side;
}

export function techniqueOf(cut: i32): i32 {
  return cuts[cut].technique;
}
