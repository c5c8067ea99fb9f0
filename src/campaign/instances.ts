import { statSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve, sep } from "node:path";
import { globSync } from "tinyglobby";
import { generate } from "../generate/generate.js";
import { splitDataArgument } from "../data/arguments.js";
import { fail } from "../syntax/diagnostic.js";
import type { FileGrid, GeneratorGrid } from "./campaign-file.js";
import { sizeInData } from "./data-size.js";
import type { Instance } from "./record.js";
import { readIfPresent, writeStored } from "./store.js";

type UnhashedInstance = Omit<Instance, "hash">;

/** Absolute paths. Patterns start from `folder`, and never match the campaign or its results. */
interface Places {
  readonly folder: string;
  readonly campaign: string;
  readonly results: string;
}

export const MAX_RUNS = 1_000_000;
const GENERATED = "generated";
/** Named one by one, since the results may be kept in the campaign's own folder. */
const RESULT_PARTS = ["index.json", GENERATED, "runs", "report", "slurm"];

/** Each way to take one value from every axis; the last axis changes fastest. */
function product<Value>(axes: readonly (readonly Value[])[]): Value[][] {
  if (axes.reduce((count, axis) => count * axis.length, 1) > MAX_RUNS) {
    fail("bad-campaign", `this grid passes the limit of ${MAX_RUNS} runs`);
  }
  return axes.reduce<Value[][]>(
    (rows, axis) => rows.flatMap((row) => axis.map((value) => [...row, value])),
    [[]],
  );
}

/** Writes each model into the results, where it stays beside the runs that were made on it. */
export function generatedInstances(
  grid: GeneratorGrid,
  { folder, results }: Places,
): UnhashedInstance[] {
  const axes = [grid.n, grid.m ?? [undefined], grid.k ?? [undefined], grid.seed];
  return product(axes).map((values) => {
    const [n, m, k, seed] = values as [number, number | undefined, number | undefined, number];
    const { name, text } = generate({ family: grid.generate, n, m, k, seed });
    const file = join(results, GENERATED, `${name}.qla`);
    if (readIfPresent(file) !== text) writeStored(file, text);
    const family = grid.family ?? grid.generate;
    return { name, family, dimension: n, model: relative(folder, file), data: [], param: [] };
  });
}

/** A file that exists is taken as it is, even if its name looks like a pattern. */
function filesMatching(pattern: string, { folder, campaign, results }: Places): string[] {
  if (statSync(resolve(folder, pattern), { throwIfNoEntry: false })?.isFile()) return [pattern];
  const written = RESULT_PARTS.map((part) => join(results, part));
  const files = globSync(pattern, { cwd: folder, expandDirectories: false }).filter((file) => {
    const path = resolve(folder, file);
    return ![campaign, ...written].some((own) => path === own || path.startsWith(own + sep));
  });
  if (files.length > 0) return files.sort(new Intl.Collator("en", { numeric: true }).compare);
  const hint = "paths start from the folder of the campaign file";
  return fail("bad-campaign", `no file matches ${pattern}`, undefined, hint);
}

function dataMatching(argument: string, places: Places): string[] {
  const { name, file } = splitDataArgument(argument);
  return filesMatching(file, places).map((match) => (name ? `${name}=${match}` : match));
}

/** `a/b.qla` gives `a/b`, and the steps out of the campaign's folder are dropped. */
function labelOf(file: string): string {
  const plain = file.replace(/\.gz$/i, "");
  return join(dirname(plain), basename(plain, extname(plain))).replace(/^(\.\.[\\/])+/, "");
}

function dimensionOf(
  { dimension, param }: FileGrid,
  values: readonly number[],
  data: readonly string[],
  folder: string,
): number | undefined {
  const names = Object.keys(param);
  if (dimension === undefined) return values[names.indexOf("n")];
  if (typeof dimension === "number") return dimension;
  if (names.includes(dimension)) return values[names.indexOf(dimension)];
  const message = `the dimension ${dimension} is not among the keys of "param"`;
  return (
    sizeInData(dimension, data, folder) ??
    fail("bad-campaign", `${message}, nor a number, list or table in the data`)
  );
}

export function fileInstances(grid: FileGrid, places: Places): UnhashedInstance[] {
  const names = Object.keys(grid.param);
  const axes = [
    filesMatching(grid.model, places),
    ...grid.data.map((argument) => dataMatching(argument, places)),
    ...Object.values(grid.param),
  ];
  return product<string | number>(axes).map((choice) => {
    const files = choice.slice(0, 1 + grid.data.length) as string[];
    const values = choice.slice(files.length) as number[];
    const [model, ...data] = files;
    const param = names.map((name, index) => `${name}=${values[index]}`);
    const labels = [labelOf(model), ...data.map((item) => labelOf(splitDataArgument(item).file))];
    const parts = [...labels, ...param];
    // A given name stands for whatever the whole grid has in common.
    const varying = parts.filter((_, axis) => axes[axis].length > 1);
    const name = (grid.name === undefined ? parts : [grid.name, ...varying]).join(" ");
    const family = grid.family ?? grid.name ?? labelOf(grid.model);
    return {
      name,
      family,
      dimension: dimensionOf(grid, values, data, places.folder),
      model,
      data,
      param,
    };
  });
}
