import { platformFiles } from "#platform/files";
import type { ImportResolver } from "../model/build.js";
import { didYouMean } from "../model/spelling.js";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import { sourceOfBytes } from "./decode.js";
import type { FileSystem } from "./file-system.js";

const STANDARD_PREFIX = "std/";

/** What may follow `import`, such as `std/lcp`. */
export function standardModules(): string[] {
  return platformFiles.listStandard().map((file) => STANDARD_PREFIX + file.replace(/\.qla$/, ""));
}

/** Reads `std/NAME`, or a path from the importing file's folder. A file always gets one name. */
export function importsFrom(files: FileSystem): ImportResolver {
  return (path, importer) => {
    if (path.startsWith(STANDARD_PREFIX)) return readStandard(path.replace(/\.qla$/, ""));
    const file = files.resolve(path, importer.name);
    const name = files.nameOf(file, importer.name);
    if (name !== undefined) return sourceOfBytes(name, files.read(name));
    const standard = STANDARD_PREFIX + path;
    const others = files.nameOf(`${file}.qla`, importer.name) ? [`${path}.qla`] : [];
    const meant = standardModules().includes(standard) ? standard : others[0];
    const hint = meant
      ? `did you mean "${meant}"?`
      : "a path starts from the importing file's folder";
    fail("import-not-found", `cannot find the imported file ${file}`, undefined, hint);
  };
}

export const resolveImport = importsFrom(platformFiles.fileSystem);

function readStandard(name: string): SourceFile {
  const modules = standardModules();
  if (!modules.includes(name)) {
    const hint = didYouMean(name, modules) ?? `it has ${modules.join(", ")}`;
    fail("import-not-found", `the standard library has no "${name}"`, undefined, hint);
  }
  return platformFiles.readStandard(`${name.slice(STANDARD_PREFIX.length)}.qla`);
}
