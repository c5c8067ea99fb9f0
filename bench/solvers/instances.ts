// Each instance is a model with a JSON data file, since the peers read the data too.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { writeStored } from "../../src/campaign/store.js";
import { FAMILIES, type FamilyName } from "../../src/generate/families.js";
import { generate } from "../../src/generate/generate.js";
import { packagePath } from "../../src/node/package-path.js";

/** An entry of a campaign's `instances`. */
export interface InstanceEntry {
  readonly name: string;
  readonly family: string;
  readonly model: string;
  readonly data: string;
  readonly dimension?: number;
}

/** Gives the instances, and writes what it generates into `folder`. */
export type Source = (folder: string, firstSeed: number) => InstanceEntry[];

/** So many instances of the sizes n, m, k, on consecutive seeds. */
export function generated(count: number, family: FamilyName, ...[n, m, k]: number[]): Source {
  return (folder, firstSeed) =>
    Array.from({ length: count }, (_, index) => {
      const { name, data } = generate({ family, n, m, k, seed: firstSeed + index });
      const files = { model: join(folder, `${family}.qla`), data: join(folder, `${name}.json`) };
      writeStored(
        files.model,
        `param ${Object.keys(data).join(", ")}\n${FAMILIES[family].model}\n`,
      );
      writeStored(files.data, JSON.stringify(data));
      return { name, family, dimension: n, ...files };
    });
}

/** Published instances, which the project does not hold: none if ../shared is not there. */
export function shared(model: string, dataFolder: string, ...names: string[]): Source {
  const root = packagePath("..", "shared");
  const entries = names.map((name) => ({
    name,
    family: dataFolder,
    model: join(root, "cases", `${model}.qla`),
    data: join(root, "data", dataFolder, `${name}.json`),
  }));
  return () => entries.filter(({ data }) => existsSync(data));
}

export function firstPresent(preferred: Source, fallback: Source): Source {
  return (...where) => {
    const entries = preferred(...where);
    return entries.length > 0 ? entries : fallback(...where);
  };
}
