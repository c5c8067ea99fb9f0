import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { didYouMean } from "../model/spelling.js";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import { packagePath } from "./package-path.js";
import { readSourceFile } from "./read-source.js";

const STANDARD_PREFIX = "std/";

/** What may follow `import`, such as `std/lcp`. */
export function standardModules(): string[] {
  const files = readdirSync(packagePath("stdlib")).filter((file) => file.endsWith(".qla"));
  return files.map((file) => STANDARD_PREFIX + file.replace(/\.qla$/, ""));
}

/** Reads `std/NAME`, or a path from the importing file's folder. A file always gets one name. */
export function resolveImport(path: string, importer: SourceFile): SourceFile {
  if (path.startsWith(STANDARD_PREFIX)) return readStandard(path.replace(/\.qla$/, ""));
  const file = isAbsolute(path) ? path : join(dirname(importer.name), path);
  if (!existsSync(file)) {
    const standard = STANDARD_PREFIX + path;
    const others = existsSync(`${file}.qla`) ? [`${path}.qla`] : [];
    const meant = standardModules().includes(standard) ? standard : others[0];
    const hint = meant
      ? `did you mean "${meant}"?`
      : "a path starts from the importing file's folder";
    fail("import-not-found", `cannot find the imported file ${file}`, undefined, hint);
  }
  const real = realpathSync(file);
  return readSourceFile(isAbsolute(importer.name) ? real : relative(realpathSync("."), real));
}

function readStandard(name: string): SourceFile {
  const modules = standardModules();
  if (!modules.includes(name)) {
    const hint = didYouMean(name, modules) ?? `it has ${modules.join(", ")}`;
    fail("import-not-found", `the standard library has no "${name}"`, undefined, hint);
  }
  return readSourceFile(packagePath("stdlib", `${name.slice(STANDARD_PREFIX.length)}.qla`));
}
