import { fail } from "../syntax/diagnostic.js";
import { FAMILIES, type FamilyName } from "./families.js";
import { SIZE_NAMES, type InstanceData, type NumberTree, type Sizes } from "./family.js";
import { Random } from "./random.js";

const MAX_NUMBERS = 10_000_000;

export interface Recipe extends Partial<Sizes> {
  readonly family: FamilyName;
  readonly n: number;
  readonly seed: number;
}

interface GeneratedInstance {
  /** The family, its sizes and the seed, such as `planted-14-16-5-1`. */
  readonly name: string;
  readonly data: InstanceData;
  /** A model that holds its data. */
  readonly text: string;
}

export function generate(recipe: Recipe): GeneratedInstance {
  const family = FAMILIES[recipe.family];
  const chosen = chosenSizes(recipe);
  const sizes = { n: 1, m: 1, k: 1, ...Object.fromEntries(chosen) };
  if (family.numberCount(sizes) > MAX_NUMBERS) {
    fail("instance-too-large", `the instance would pass the limit of ${MAX_NUMBERS} numbers`);
  }
  const data = family.draw(sizes, new Random(recipe.seed));
  const flags = chosen.map(([size, value]) => `-${size} ${value}`).join(" ");
  const lines = [
    `# qlac generate ${recipe.family} ${flags} --seed ${recipe.seed}`,
    `# This is ${family.summary}.`,
    ...Object.entries(data).map(([name, value]) => `param ${name} = ${literal(value)}`),
    "",
    family.model,
  ];
  const name = [recipe.family, ...chosen.map(([, value]) => value), recipe.seed].join("-");
  return { name, data, text: `${lines.join("\n")}\n` };
}

function chosenSizes(recipe: Recipe): [name: string, value: number][] {
  const defaults = { n: recipe.n, ...FAMILIES[recipe.family].otherSizes(recipe.n) };
  return SIZE_NAMES.flatMap((size) => {
    const fallback = defaults[size];
    if (fallback !== undefined) return [[size, recipe[size] ?? fallback]];
    if (recipe[size] === undefined) return [];
    const hint = `its sizes are ${Object.keys(defaults).join(", ")}`;
    return fail("unknown-size", `the family ${recipe.family} has no size ${size}`, undefined, hint);
  });
}

/** A vector takes one line, and a deeper array a line for each entry. */
function literal(value: NumberTree, indent = ""): string {
  if (typeof value === "number") return String(value);
  if (typeof value[0] === "number") return `[${value.join(", ")}]`;
  const inner = `${indent}  `;
  return `[\n${value.map((entry) => inner + literal(entry, inner)).join(",\n")}\n${indent}]`;
}
