// Generated lot sizing and fixed-charge transport, as a folder that can be raced.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate, type Recipe } from "../../src/generate/generate.js";
import { load, solve } from "../../src/index.js";

const SIZES: readonly Omit<Recipe, "seed">[] = [
  { family: "lot-sizing", n: 1, m: 60 },
  { family: "lot-sizing", n: 4, m: 12 },
  { family: "lot-sizing", n: 6, m: 15 },
  { family: "lot-sizing", n: 6, m: 24 },
  { family: "lot-sizing", n: 10, m: 12 },
  { family: "lot-sizing", n: 12, m: 24 },
  { family: "fixed-charge", n: 6, m: 8 },
  { family: "fixed-charge", n: 10, m: 10 },
  { family: "fixed-charge", n: 10, m: 15 },
  { family: "fixed-charge", n: 15, m: 15 },
  { family: "fixed-charge", n: 20, m: 20 },
  { family: "fixed-charge", n: 30, m: 30 },
];

/** Each instance's answer comes from native HiGHS. */
export async function writeCharges(folder: string, firstSeed: number): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const index = [];
  for (const [k, size] of SIZES.entries()) {
    const { name, text } = generate({ ...size, seed: firstSeed + k });
    const { status, objective } = await solve(await load(text), { solver: "highs-native" });
    if (status !== "optimal") throw new Error(`HiGHS ended as ${status} on ${name}`);
    const model = `${name}.qla`;
    writeFileSync(join(folder, model), text);
    index.push({ family: size.family, name: name.slice(size.family.length + 1), model, objective });
  }
  writeFileSync(join(folder, "index.json"), JSON.stringify(index));
}
